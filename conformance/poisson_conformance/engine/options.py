"""The options that the command line and pytest share. An idle plugin imports only this."""

from typing import Any

# Each is `--NAME`, `--conformance-NAME` under pytest, and a key of [tool.poisson-conformance].
OPTIONS: dict[str, dict[str, Any]] = {
    "kind": {"metavar": "K", "help": "the kind of an undecorated function or a program; picks among others"},
    "profile": {"metavar": "P", "help": "quick, standard (the default) or deep"},
    "seed": {"metavar": "N", "help": "a whole number (default 0), or 'random'"},
    "declare": {
        "metavar": "KEY=VALUE",
        "action": "append",
        "help": "a convention, such as leading_zero=true",
    },
    "bind": {
        "metavar": "NAME=PARAMETER",
        "action": "append",
        "help": "the function's own name, as in rate=lam",
    },
    "at": {
        "metavar": "NAME=VALUE",
        "action": "append",
        "help": "spend the budget at this value of a parameter",
    },
    "draws": {"metavar": "N", "help": "the numbers to draw in the screening, such as 1e8"},
    "false-alarm": {"metavar": "P", "help": "the most probability of failing correct code (default 1e-6)"},
    "strict": {"action": "store_true", "help": "let advisory properties fail too"},
    "extreme": {"action": "store_true", "help": "also try huge and invalid parameters"},
    "property": {"metavar": "ID", "action": "append", "help": "check only this property; may be repeated"},
    "specs": {"metavar": "DIR", "action": "append", "help": "a folder of your own specs"},
    "edition": {"metavar": "N", "help": "leave out what later editions of the specs added"},
    "command": {"metavar": '"PROGRAM ARGS"', "help": "check a program that speaks the line protocol"},
    "timeout": {"metavar": "SECONDS", "help": "the time that one call may take (default 60)"},
    "workers": {"metavar": "N", "help": "draw in this many processes"},
    "scheduler": {"metavar": "ADDRESS", "help": "draw on the Dask cluster at this address"},
    "json": {"metavar": "FILE", "help": "also write the report as JSON"},
    "html": {"metavar": "FILE", "help": "also write a page with pictures"},
}
