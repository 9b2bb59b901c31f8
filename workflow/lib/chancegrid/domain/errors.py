"""The failures that a user can meet, each with its exit status."""


class ChancegridError(Exception):
    """A failure whose message is written for the user."""

    exit_status = 1


class InputError(ChancegridError):
    """Bad input. The message names the file, the place and the cause."""

    exit_status = 2


class ArgumentError(InputError):
    """A bad argument. The command line shows its `name` as a flag, and a config as a key."""

    def __init__(self, name: str, fault: str) -> None:
        super().__init__(name, fault)
        self.name, self.fault = name, fault

    def __str__(self) -> str:
        return f"{self.name} {self.fault}"


class VerificationError(ChancegridError):
    """A plan breaks a constraint, or a verified plan beats a bound."""


class SolverError(ChancegridError):
    """HiGHS refused an option or a model, or broke down."""
