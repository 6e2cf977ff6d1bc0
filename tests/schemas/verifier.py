"""Answers each line `[schema, rule, hex]` with the verdict of cddl-verifier, or null if it has none."""

import functools
import json
import signal
import sys

from cddl_verifier import SchemaError, Validator

# It backtracks, and would take hours over some of the larger items that do not match.
SECONDS_PER_ITEM = 0.2


class TooSlow(BaseException):
    pass


def give_up(*_: object) -> None:
    raise TooSlow


@functools.cache
def validator(schema: str) -> Validator:
    return Validator(schema)


def judge(schema: str, rule: str, item: str) -> bool | None:
    try:
        ready = validator(schema)
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_PER_ITEM)
        try:
            return ready.validate(bytes.fromhex(item), root_type=rule).valid
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except (SchemaError, TooSlow):
        return None


signal.signal(signal.SIGVTALRM, give_up)
for line in sys.stdin:
    print(json.dumps(judge(*json.loads(line))))
