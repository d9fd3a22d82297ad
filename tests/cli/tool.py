"""What the tests of the command line share."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree as xml
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
EXAMPLES = SOURCE / 'examples'
BUILD = Path(os.environ.get('BETASCALE_BUILD', SOURCE / 'build'))
BINARY = BUILD / 'bin/betascale'
HAS_MPI = BINARY.with_name('betascale-mpi').exists() and shutil.which('mpirun')
# On this machine alone. MPI leaks by design, so the sanitizer must not look.
MPI_ENVIRONMENT = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT='1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM='1',
                       OMPI_MCA_rmaps_base_oversubscribe='1', OMPI_MCA_pml='ob1', OMPI_MCA_btl='self,vader',
                       ASAN_OPTIONS='detect_leaks=0')

# For a long test of numbers, whose code other tests run too.
unless_sanitized = unittest.skipIf('BETASCALE_SANITIZED' in os.environ, 'too slow under sanitizers')


def run(*words, **options):
    return subprocess.run([BINARY, *map(str, words)], capture_output=True, text=True,
                          errors='replace', timeout=900, **options)


def mpirun(*words):
    return subprocess.run(['mpirun', *map(str, words)], env=MPI_ENVIRONMENT, capture_output=True, text=True,
                          timeout=300, check=False)


def numbers(text):
    return [float(word) for word in re.findall(r'-?[\d.]+(?:e[-+]?\d+)?', text)]


def arrays(path):
    """Those of a VTU file, by their names."""
    return {array.get('Name'): numbers(array.text) for array in xml.parse(path).iter('DataArray')}


def at_key(result, key):
    for name in key.split('.'):
        result = result[name]
    return result


class ToolTest(unittest.TestCase):
    """Each test has a folder of its own. A case is a path, a YAML text or a dictionary."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, content, name='case.yaml'):
        if isinstance(content, Path):
            return content
        if isinstance(content, dict):
            content = json.dumps(content, indent=1)
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def results(self, verb, case, *options, status=0):
        done = run(verb, self.write(case), '--json', *options)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)['results']

    def result(self, verb, case, *options, status=0):
        [only] = self.results(verb, case, *options, status=status)
        return only

    def assert_refused(self, verb, case, *words, options=()):
        """Exit 2, nothing on standard output, and all the words in the message."""
        done = run(verb, self.write(case), *options)
        self.assertEqual((done.returncode, done.stdout), (2, ''), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr)

    def assert_values(self, folder, wanted=lambda args: True):
        """Runs the rows of values.json. Each value is [wanted, relative tolerance, absolute tolerance]."""
        results = []
        for row in json.loads((folder / 'values.json').read_text()):
            verb, case, *options = row['args']
            if wanted(row['args']):
                with self.subTest(row['args']):
                    results.append(self.result(verb, folder / case, *options))
                    for key, want in row['want'].items():
                        self.assert_near(at_key(results[-1], key), *want)
        self.assertTrue(results)
        return results

    def assert_near(self, got, want, relative=0.0, absolute=0.0):
        self.assertLessEqual(abs(got - want), absolute + relative * abs(want), f'{got} for {want}')
