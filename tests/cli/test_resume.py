"""The same numbers on any threads and ranks, and after any interruption."""
import json
import os
import platform
import resource
import shutil
import signal
import subprocess
import time
import unittest

from random_bar import random_bar
from tool import BINARY, EXAMPLES, HAS_MPI, ToolTest, mpirun, run


class Resume(ToolTest):
    def setUp(self):
        super().setUp()
        self.case = self.write(random_bar())
        self.out = self.folder / 'out'
        self.checkpoint = self.out / 'resume.0'

    def output(self, *words, **options):
        done = run(*words, '--json', **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_a_killed_run_goes_on(self):
        words = 'sample', self.case, '--samples', 60, '--threads', 1
        whole = self.output(*words)
        for signal_number in signal.SIGKILL, signal.SIGINT:
            shutil.rmtree(self.out, ignore_errors=True)
            with subprocess.Popen([BINARY, *map(str, words), '-o', self.out],
                                  stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
                while process.poll() is None and not (self.checkpoint.exists()
                                                      and self.checkpoint.stat().st_size > 1000):
                    time.sleep(0.001)
                process.send_signal(signal_number)
            self.assertEqual(self.output(*words, '-o', self.out, '--resume', '--threads', 2), whole)

    def test_saved_work_is_used_and_damaged_work_is_done_again(self):
        for words in [('peak', self.case, '--sizes', '1,2,3'),
                      ('sample', self.case, '--method', 'is', '--samples', 6),
                      ('sample', self.case, '--method', 'subset', '--samples', 20)]:
            words = *words, '--threads', 1, '-o', self.out
            whole = self.output(*words)
            saved, report = self.checkpoint.read_bytes(), (self.out / 'results.json').read_bytes()
            half = len(saved) // 2
            flipped = saved[:half] + bytes([saved[half] ^ 1]) + saved[half + 1:]
            for broken in saved, saved[:half], flipped, saved[:40]:
                self.checkpoint.write_bytes(broken)
                self.assertEqual(self.output(*words, '--resume'), whole)
                self.assertEqual((self.out / 'results.json').read_bytes(), report)
                self.assertEqual(self.checkpoint.read_bytes(), saved)  # nothing was done twice

    def test_a_full_disk_loses_no_result(self):
        words = 'sample', self.case, '--samples', 10, '--json'
        whole = self.output(*words)
        full = run(*words, '-o', self.out,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (700, 700)))
        self.assertEqual((full.returncode, full.stdout), (1, whole))
        self.assertIn('not all saved', full.stderr)
        self.assertEqual(self.output(*words, '-o', self.out, '--resume'), whole)

    def test_another_run_is_refused_and_the_saved_work_kept(self):
        shutil.copytree(EXAMPLES / 'plate', self.folder / 'plate')
        case, mesh = self.folder / 'plate/plate.yaml', self.folder / 'plate/plate.msh'
        options = ['-o', self.out, '--sizes', 1]
        self.output('check', case, *options)
        saved = self.checkpoint.read_bytes()
        self.assertTrue(saved.startswith(b'betascale resume format 1\n'))
        options.append('--resume')
        self.assert_refused('peak', case, 'the verb', options=options)
        self.assert_refused('check', case, 'the sizes', options=[*options, '--sizes', 2])
        self.assert_refused('check', case, 'the options', options=[*options, '--solver', 'direct'])
        for changed in mesh, case:
            original = changed.read_bytes()
            changed.write_bytes(original + b'\n')
            self.assert_refused('check', case, 'the case or its mesh', options=options)
            changed.write_bytes(original)
        self.assertEqual(self.checkpoint.read_bytes(), saved)
        self.checkpoint.write_bytes(saved.replace(b'format 1', b'format 2'))
        self.assert_refused('check', case, 'resume.0:1', 'format', options=options)

    def test_a_run_of_any_version_goes_on(self):
        words = 'sample', self.case, '--samples', 6, '-o', self.out
        whole = self.output(*words)
        first, _, rest = self.checkpoint.read_bytes().split(b'\n', 2)
        self.checkpoint.write_bytes(first + b'\nversion 12.3.4\n' + rest[:len(rest) // 2])
        done = run(*words, '--json', '--resume')
        self.assertEqual(done.stdout, whole)
        self.assertIn('version 12.3.4 saved', done.stderr)

    @unittest.skipUnless(platform.machine() == 'x86_64', 'the kernels named are for x86-64')
    def test_a_seed_gives_the_same_samples_with_another_processors_kernels(self):
        """A square of square elements has equal pivots and equal eigenvalues."""
        for law, length, options in (('normal', 15, []), ('normal', 60, ['--realisation', 'cholesky']),
                                     ('weibull', 60, []), ('normal', 30, ['--realisation', 'kl', '--kl-terms', 2])):
            case = random_bar({'type': 'gaussian', 'length': length}, distribution=law)
            case['model']['specimen'].update(length=80, width=80, element_size=8, fine_width=80)
            own, other = (json.loads(self.output('sample', self.write(case), '--samples', 3, *options,
                                                 env=os.environ | kernels))['results'][0]['peak']['values']
                          for kernels in ({}, {'OPENBLAS_CORETYPE': 'Nehalem'}))
            for a, b in zip(own, other):
                self.assert_near(a, b, 1e-6)

    def test_a_new_run_keeps_unfinished_work_as_a_backup(self):
        self.output('check', self.case, '-o', self.out)
        self.output('check', self.case, '-o', self.out)
        self.assertFalse((self.out / 'resume.0.old').exists())
        unfinished = self.checkpoint.read_bytes()[:-3]
        self.checkpoint.write_bytes(unfinished)
        self.output('check', self.case, '-o', self.out)
        self.assertEqual((self.out / 'resume.0.old').read_bytes(), unfinished)

    def test_threads_change_no_number_of_a_model(self):
        for method in 'lhs', 'is':
            words = 'sample', self.case, '--method', method, '--samples', 12, '--sizes', '1,2'
            self.assertEqual(self.output(*words, '--threads', 1), self.output(*words, '--threads', 2))

    @unittest.skipUnless(HAS_MPI, 'built without MPI')
    def test_three_ranks_give_the_numbers_of_one(self):
        for words in [('sample', self.case, '--method', 'is', '--samples', 10),
                      ('sample', EXAMPLES / 'sampling/series.yaml', '--method', 'subset', '--samples', 2000),
                      ('peak', self.case, '--sizes', '1,2,3,4')]:
            done = mpirun('-n', 3, BINARY, *words, '--json', '-o', self.out)
            self.assertEqual((done.returncode, done.stdout), (0, self.output(*words)), done.stderr)
            self.assertGreater((self.out / 'resume.2').stat().st_size, 200)
            (self.out / 'resume.1').unlink()
            self.assertEqual(self.output(*words, '-o', self.out, '--resume'), done.stdout)

    @unittest.skipUnless(HAS_MPI, 'built without MPI')
    def test_a_rank_that_fails_ends_the_run_with_its_reason(self):
        done = mpirun('-n', 1, BINARY, 'sample', self.case, ':', '-n', 1, BINARY, 'sample', self.folder / 'absent.yaml')
        self.assertEqual((done.returncode, done.stdout), (1, ''))
        self.assertIn('absent.yaml', done.stderr)

    def test_without_mpi_one_process_does_the_work(self):
        alone = shutil.copy(BINARY, self.folder)
        outputs = [subprocess.run([alone, 'check', self.case], capture_output=True, text=True, check=True,
                                  env=dict(os.environ, PMI_RANK=rank, PMI_SIZE='2')) for rank in '01']
        self.assertEqual([done.stdout for done in outputs], [run('check', self.case).stdout, ''])
        self.assertIn('one of the 2 processes', outputs[0].stderr)
