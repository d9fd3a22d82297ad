"""Options, help, exit codes, progress and `init`."""
import os
import pty
import re
import subprocess

from tool import BINARY, EXAMPLES, ToolTest, run

CASE = '''parameters: {a: 1, b: 0}
variables:
  R: {distribution: normal, mean: 5, std: 1}
limit_state: R - a * s - b
'''


class CommandLine(ToolTest):
    def test_each_verb_has_help_with_an_example(self):
        verbs = re.findall(r'^  (\w+) ', run('--help', check=True).stdout, re.M)
        self.assertEqual(verbs, 'check peak form sample tail predict fit init'.split())
        for verb in verbs:
            self.assertRegex(run(verb, '--help', check=True).stdout,
                             rf'(?s)^usage: betascale {verb} .*\nexample: betascale {verb} ')
        self.assertRegex(run('--version', check=True).stdout, r'^betascale \d+\.\d+\.\d+\n$')

    def test_settings_in_any_order_and_spelling(self):
        results = self.results('form', CASE, '--set', 'a=1, 2', '--sizes=1,1.5', '--set=b=-1')
        self.assertEqual([round(result['beta'], 9) for result in results], [5, 4.5, 4, 3])
        self.write(CASE, '-odd.yaml')
        self.assertIn('4.0000', run('form', '--quiet', '--', '-odd.yaml', cwd=self.folder).stdout)

    def test_misuse(self):
        for options, *words in [(['--size', '2'], "did you mean '--sizes'"),
                                (['--method', 'mc'], 'unknown option'),
                                (['--sizes'], 'a value must follow'),
                                (['-o', '--json'], 'a value must follow'),
                                (['--sizes', '1;2'], "'1;2'"), (['--sizes', '0'], 'positive'),
                                (['--sizes', 'nan'], "'nan'"), (['--set', 'a'], 'NAME=VALUE'),
                                (['--set', 'c=1'], "unknown parameter 'c'"),
                                (['--threads', '0'], 'threads'), (['--json=1'], 'no value'),
                                (['second.yaml'], 'only one file')]:
            with self.subTest(options):
                self.assert_refused('form', CASE, *words, options=options)
        for words in [], ['from'], ['form']:
            done = run(*words)
            self.assertEqual((done.returncode, done.stdout), (2, ''))
            self.assertIn('--help', done.stderr)

    def test_a_result_with_no_answer_costs_no_other(self):
        results = self.results('form', CASE.replace('R - a * s - b', 'a * R - s'), '--set', 'a=0,1',
                               status=3)
        self.assertEqual([('beta' in r, 'reason' in r, r['converged']) for r in results],
                         [(False, True, False), (True, False, True)])

    def test_a_case_from_a_pipe(self):
        self.assertIn('4.0000', run('form', '/dev/stdin', input='#\n' * 9000 + CASE).stdout)

    def test_output_that_cannot_be_written_is_a_system_failure(self):
        with open('/dev/full', 'w') as full:
            done = subprocess.run([BINARY, 'form', self.write(CASE)], stdout=full,
                                  stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        done = run('form', self.write(CASE), '-o', self.write(CASE) / 'out')
        self.assertEqual(done.returncode, 1)
        self.assertIn('4.0000', done.stdout)

    def shown_on_a_terminal(self, *options):
        reader, terminal = pty.openpty()
        subprocess.run([BINARY, 'form', self.write(CASE), *options], stderr=terminal, check=True,
                       stdout=subprocess.DEVNULL, env=os.environ | {'TERM': 'xterm'})
        os.write(terminal, b'.')
        shown = b''
        while not shown.endswith(b'.'):
            shown += os.read(reader, 10000)
        os.close(reader)
        os.close(terminal)
        return shown[:-1].decode()

    def test_progress_is_rewritten_on_a_terminal_and_then_cleared(self):
        self.assertRegex(self.shown_on_a_terminal('--sizes', '1,2'), r'^\r\[0/2\] s = .*\r\x1b\[K$')
        self.assertEqual(self.shown_on_a_terminal('--quiet'), '')
        self.assertNotRegex(run('form', self.write(CASE)).stderr, '[\r\x1b]')


class Init(ToolTest):
    def test_every_example_is_copied_as_it_is(self):
        names = [line.split()[0] for line in run('init', check=True).stdout.splitlines()]
        self.assertEqual(set(names), {path.name for path in EXAMPLES.iterdir() if path.is_dir()})
        for name in names:
            for copy in run('init', name, self.folder / name, check=True).stdout.splitlines():
                original = EXAMPLES / name / os.path.basename(copy)
                self.assertEqual((self.folder / name / original.name).read_bytes(),
                                 original.read_bytes())

    def test_an_edited_case_is_never_overwritten(self):
        for _ in range(2):
            run('init', 'plate', cwd=self.folder, check=True)
        self.result('check', self.folder / 'plate.yaml', '--sizes', 1)
        (self.folder / 'plate.msh').unlink()
        self.write('mine', 'plate.yaml')
        done = run('init', 'plate', cwd=self.folder)
        self.assertEqual(done.returncode, 2)
        self.assertEqual([file.read_text() for file in self.folder.iterdir()], ['mine'])
        self.assertIn("did you mean 'sen'", run('init', 'sne', cwd=self.folder).stderr)
