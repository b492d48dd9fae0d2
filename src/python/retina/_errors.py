class ScriptError(ValueError):
    """The script, an option, a frame or a request is at fault.

    `file` and `line` are those of the first fault; "" and 0 if it is not in a script.
    """

    def __init__(self, message: str, file: str = "", line: int = 0) -> None:
        super().__init__(message)
        self.file = file
        self.line = line


class ScriptWarning(UserWarning):
    """What the command line prints as a warning or a note."""
