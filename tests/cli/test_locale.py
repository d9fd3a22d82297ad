"""The shared library in a program that has chosen a locale with a decimal comma."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from tool import BUILD, ToolTest, run

CASE = '''sizes: [1.25, 2.00000000000000000000001]
variables: {R: {distribution: lognormal, mean: 6.5, cov: 0.125}}
limit_state: R - 1.5 * s
'''
NUMERIC = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3;3\nEND LC_NUMERIC\n'


class Locale(ToolTest):
    @unittest.skipUnless(shutil.which('localedef') and Path('/usr/share/i18n/charmaps').exists(),
                         'the package locales is missing: ./bootstrap lint has it')
    def test_every_file_is_the_same(self):
        subprocess.run(['localedef', '-c', '-i', self.write(NUMERIC, 'numeric'),
                        self.folder / 'comma'], capture_output=True)
        case = self.write(CASE)
        done = subprocess.run([BUILD / 'tests/install/localised', case, self.folder / 'theirs'],
                              env=os.environ | {'LOCPATH': str(self.folder)}, capture_output=True,
                              text=True, check=True)
        plain = run('form', case, '-o', self.folder / 'ours', check=True)
        self.assertEqual(done.stdout, plain.stdout + '0,5\n')
        for name in 'results.json', 'results.csv', 'report.html', 'beta-size.svg':
            self.assertEqual((self.folder / 'theirs' / name).read_text(),
                             (self.folder / 'ours' / name).read_text())
