"""Measurements with chosen figures."""

from bench.records import Machine, Measurement, Point

MACHINE = Machine(processor="CPU", cores=2, memory_gb=8, system="Linux", commit="abc", versions={})


def measured(task, seconds=1.0, objective=1000.0, gap=0.0, *, status=None, peak_mb=100, **figures):
    bound = None if gap is None else objective * (1 + gap if task.maximise else 1 - gap)
    final = Point(seconds=seconds, objective=objective, bound=bound, figures=figures)
    return Measurement(
        task=task,
        status=status or ("reached" if final.within(task.gap) else "time_limit"),
        final=final,
        gap=final.gap,
        peak_mb=peak_mb,
        trace=(),
        jobs=1,
        machine=MACHINE,
    )
