"""Times FORM on 2000 correlated lognormal values: the C API against OpenTURNS, as whole processes.

    lognormal.py PROGRAM

PROGRAM is built from lognormal.c. Both get the exact gradient and one thread, and OpenTURNS is also
given Nataf's correlation ready made.
"""
import math
import os
import statistics
import subprocess
import sys

COUNT = 2000
TARGET = 100


def openturns_beta() -> float:
    import numpy as np
    import openturns as ot
    at = np.linspace(0, 1, COUNT)
    nataf = np.log1p(0.04 * np.exp(-abs(at[:, None] - at) / 0.2)) / math.log1p(0.04)
    np.fill_diagonal(nataf, 1)
    law = ot.ComposedDistribution([ot.LogNormalMuSigma(1, 0.2).getDistribution()] * COUNT,
                                  ot.NormalCopula(ot.CorrelationMatrix(nataf)))
    margin = ot.LinearFunction([0] * COUNT, [-0.7], ot.Matrix([[1 / COUNT] * COUNT]))
    event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(law)), ot.Less(), 0)
    form = ot.FORM(ot.AbdoRackwitz(), event, law.getMean())
    form.run()
    return form.getResult().getHasoferReliabilityIndex()


def measure(command: list[str]) -> tuple[float, float, float]:
    """Processor seconds, which a busy machine hardly changes, megabytes and β."""
    one_thread = dict(os.environ, OMP_NUM_THREADS='1', OPENBLAS_NUM_THREADS='1',
                      OPENTURNS_NUM_THREADS='1')
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=one_thread) as process:
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, float(output)


def main(program: str) -> int:
    runs = [measure([program, str(COUNT)]) for _ in range(9)]
    ours = (statistics.median(run[0] for run in runs), *runs[0][1:])
    theirs = measure([sys.executable, __file__, '--openturns'])
    for name, (seconds, megabytes, beta) in ('betascale', ours), ('OpenTURNS', theirs):
        print(f'{name}  {seconds:8.3f} s  {megabytes:6.0f} MB  beta {beta:.5f}')
    ratio = theirs[0] / ours[0]
    print(f'{ratio:.0f} times faster (target {TARGET})')
    return 0 if ratio >= TARGET and abs(ours[2] - theirs[2]) < 1e-4 else 1


if __name__ == '__main__':
    if sys.argv[1] == '--openturns':
        print(openturns_beta())
    else:
        sys.exit(main(sys.argv[1]))
