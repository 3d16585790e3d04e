"""Other people's JSON schemas, resolved among themselves with no network."""

import json

from jsonschema import Draft202012Validator
from referencing import Registry
from referencing.jsonschema import DRAFT202012


def validator(folder, name):
    schemas = {path.name: json.loads(path.read_bytes()) for path in folder.glob("*.json")}
    base = schemas[name]["$id"].rpartition("/")[0]
    resources = [(f"{base}/{file}", DRAFT202012.create_resource(schema)) for file, schema in schemas.items()]
    checker = Draft202012Validator.FORMAT_CHECKER
    return Draft202012Validator(schemas[name], registry=Registry().with_resources(resources), format_checker=checker)
