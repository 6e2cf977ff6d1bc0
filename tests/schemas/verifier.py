"""Answers each line `[schema, rule, hex]` with the verdict of cddl-verifier, or null if it has none."""

import functools
import json
import sys

from cddl_verifier import SchemaError, Validator


@functools.cache
def validator(schema: str) -> Validator:
    return Validator(schema)


for line in sys.stdin:
    schema, rule, item = json.loads(line)
    try:
        verdict = validator(schema).validate(bytes.fromhex(item), root_type=rule).valid
    except SchemaError:
        verdict = None
    print(json.dumps(verdict))
