from tests.cli.files import study  # noqa: F401
