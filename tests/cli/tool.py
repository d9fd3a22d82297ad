"""What the tests of the command line share."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
EXAMPLES = SOURCE / 'examples'
BUILD = Path(os.environ.get('BETASCALE_BUILD', SOURCE / 'build'))
BINARY = BUILD / 'bin/betascale'

# For a long test of numbers, whose code other tests run too.
unless_sanitized = unittest.skipIf('BETASCALE_SANITIZED' in os.environ, 'too slow under sanitizers')


def run(*words, **options):
    return subprocess.run([BINARY, *map(str, words)], capture_output=True, text=True,
                          errors='replace', timeout=900, **options)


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

    def assert_near(self, got, want, relative=0.0, absolute=0.0):
        self.assertLessEqual(abs(got - want), absolute + relative * abs(want), f'{got} for {want}')
