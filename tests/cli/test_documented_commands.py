"""Runs each line that starts with `betascale` in a ```sh block of the README and of doc/."""
import os
import re
import shutil
import subprocess

from tool import BINARY, EXAMPLES, SOURCE, ToolTest

MAIN_JOB = re.compile(r'betascale form (examples/sen/)?sen\.yaml( -o \S+)?$')  # see test_main_job


def commands(page):
    for block in re.findall(r'^ *```sh\n(.*?)^ *```', page.read_text(), re.M | re.S):
        for line in block.replace('\\\n', ' ').splitlines():
            if line.strip().startswith('betascale '):
                yield re.sub(r'\s+#.*', '', line.strip())


class DocumentedCommands(ToolTest):
    def test_each_page(self):
        """A page's commands run in order, in a folder of its own that has the examples."""
        path = f'{BINARY.parent}{os.pathsep}{os.environ["PATH"]}'
        done_before = set()
        for page in [SOURCE / 'README.md', *sorted(SOURCE.glob('doc/*.md'))]:
            folder = self.folder / page.stem
            shutil.copytree(EXAMPLES, folder / 'examples', copy_function=shutil.copy)
            for command in commands(page):
                writes = re.search(r' (-o|--output|init|>) ', command)
                if MAIN_JOB.match(command) or (command in done_before and not writes):
                    continue
                done_before.add(command)
                with self.subTest(page=page.name, command=command):
                    done = subprocess.run(['bash', '-o', 'pipefail', '-c', command], cwd=folder,
                                          env=os.environ | {'PATH': path}, capture_output=True,
                                          stdin=subprocess.DEVNULL, text=True, timeout=900)
                    self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTrue(done_before)

    def test_links_between_pages_lead_somewhere(self):
        for page in [SOURCE / 'README.md', *SOURCE.glob('doc/*.md')]:
            prose = re.sub(r'```.*?```|`[^`\n]*`', '', page.read_text(), flags=re.S)
            for target in re.findall(r'\]\((?!https?:)([^)#\s]+\.\w+)[^)]*\)', prose):
                with self.subTest(page=page.name):
                    self.assertTrue((page.parent / target).exists(), target)
