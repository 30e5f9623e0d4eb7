"""/v1/fields: the table of fields and the metrics, from which a form or a table can be built."""

from flask_smorest import Blueprint
from marshmallow import Schema, fields

from schemas.fields import FIELDS
from schemas.fields.field import Dimension, Owner, Type
from schemas.inputs.metric import HIGHER, Metric
from schemas.wire.strict import Choice, nullable, required

blueprint = Blueprint("Fields", __name__, url_prefix="/v1/fields", description="What an instance can hold.")


class FieldSchema(Schema):
    """One field of an instance, or one column of a task table."""

    name = fields.String(**required("Its name in JSON.", "revenue_per"))
    column = fields.String(**required("Its heading in a table.", "paid_for"))
    owner = Choice(Owner, **required("What it belongs to. `row`, `rule`, `today` and `other_form` are for tables."))
    type = Choice(Type, **required("The type of its value."))
    label = fields.String(**required("What people call it.", "Price is per"))
    help = fields.String(**required("What it means."))
    dimension = Choice(Dimension, **nullable("What it is measured in."))
    choices = fields.List(fields.String(), **nullable("The values that a choice can have."))
    default = fields.Raw(**nullable("Its value where it is left out."))
    by_product = fields.Boolean(**required("Whether a product may have a value of its own."))
    is_usual = fields.Boolean(**required("Whether an empty table shows its column."))


class MetricSchema(Schema):
    """A figure that a goal can name."""

    name = fields.String(attribute="value", **required("Its name.", "profit"))
    help = fields.String(attribute="meaning", **required("What it means."))
    higher_is_better = fields.Function(
        lambda metric: metric.sign == HIGHER,
        required=True,
        metadata={"type": "boolean", "description": "Which way a goal on it points."},
    )


class FieldListSchema(Schema):
    """Every field and metric."""

    entries = fields.List(fields.Nested(FieldSchema), data_key="fields", **required("In the order of the columns."))
    metrics = fields.List(fields.Nested(MetricSchema), **required("The most used first."))


@blueprint.route("")
@blueprint.doc(operationId="listFields", security=[])
@blueprint.response(200, FieldListSchema, description="The fields. They hold no data, so no key is needed.")
def list_fields() -> object:
    """List the fields of an instance, and the metrics"""
    return {"entries": FIELDS, "metrics": list(Metric)}
