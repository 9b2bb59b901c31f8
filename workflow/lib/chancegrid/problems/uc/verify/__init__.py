"""The independent check of a plan against (6)–(12). It shares no code with the models."""

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.uc.verify.checker import Checker
from chancegrid.problems.uc.verify.commitment import check_commitment
from chancegrid.problems.uc.verify.cost import expected_cost
from chancegrid.problems.uc.verify.dispatch import check_balance, check_limits, check_ramps
from chancegrid.problems.uc.verify.non_nominal import check_budget, check_non_nominal

__all__ = ["verify"]


def verify(case: UcCase, plan: UcSolution) -> float:
    """Return the plan's expected cost, or raise VerificationError at a broken constraint."""
    checker = Checker(case, plan)
    check_commitment(checker)
    check_limits(checker)
    check_ramps(checker)
    check_non_nominal(checker)
    check_budget(checker)
    check_balance(checker)
    return expected_cost(checker)
