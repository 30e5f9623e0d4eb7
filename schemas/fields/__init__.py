"""Each field of an instance, described once.

The JSON schemas, the table reader, the workbook, what-if, the command's flags and the page's columns are made from it.
"""

from schemas.fields.exports import EXPORT_COLUMNS
from schemas.fields.field import Field, Owner
from schemas.fields.line import LINE_FIELDS
from schemas.fields.task_table import TASK_TABLE

FIELDS: tuple[Field, ...] = (*TASK_TABLE, *EXPORT_COLUMNS, *LINE_FIELDS)


def fields_of(*owners: Owner) -> dict[str, Field]:
    """By name, in the table's order."""
    return {field.name: field for field in FIELDS if field.owner in owners}


def spreads_of(name: str) -> tuple[str, ...]:
    """The fields of a request that say how much this one varies."""
    return tuple(field.name for field in fields_of(Owner.TASK, Owner.ACTION).values() if field.spread_of == name)
