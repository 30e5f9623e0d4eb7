"""The fields of the products, and of what each product replaces in a task."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from marshmallow import Schema, ValidationError, fields, post_load

from schemas.common import limits
from schemas.common.errors import FaultCode
from schemas.common.exact import total
from schemas.inputs.instance import Product
from schemas.inputs.task import ActionVariant, Estimate, Task, Variant
from schemas.wire.actions import TimeSpreadSchema
from schemas.wire.fields import Amount, Id, Number, StrictSchema, Time, UnknownField, optional, refused, required


class ProductSchema(StrictSchema):
    """One of several products that share the line."""

    id = Id("a product's id", **required("Unique among the products.", "tv21"))
    share = Amount(**optional("Its share of the volume, against the others'. It must be above 0.", 60, default=1))

    @post_load
    def _build(self, data: dict[str, Any], **_: Any) -> Product:
        if data.get("share") == 0:
            raise refused("Must be above 0. Leave out a product that is not run.", FaultCode.OUT_OF_RANGE, "share")
        return Product(**data)


class ById(fields.Dict):
    """An object whose keys the sender chooses, and whose values have one schema. Null means absent.

    A large request has tens of thousands of them, and a schema takes several times longer to load than its fields do.
    So the schema itself is asked only to word a refusal.
    """

    def __init__(self, schema: type[Schema], **kwargs: Any) -> None:
        super().__init__(fields.String(), fields.Nested(schema), **kwargs)
        self._schema = schema()

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, dict[str, Any]]:
        if not isinstance(value, dict):
            raise refused("Must be an object.", FaultCode.WRONG_TYPE)
        loaded, errors = {}, {}
        for key, entry in value.items():
            try:
                if entry is not None:
                    loaded[key] = self._load(entry)
            except ValidationError as error:
                errors[UnknownField(key)] = error.messages
        if errors:
            raise ValidationError(errors)
        return loaded

    def _load(self, entry: Any) -> dict[str, Any]:
        known = self._schema.fields
        try:
            if isinstance(entry, dict) and entry.keys() <= known.keys():
                return {
                    name: known[name]._deserialize(each, name, entry)
                    for name, each in entry.items()
                    if each is not None
                }
        except ValidationError:
            pass
        loaded: dict[str, Any] = self._schema.load(entry)
        return loaded


class ActionVariantSchema(TimeSpreadSchema):
    """What one product replaces in an action."""

    time = Time(**optional("With its own time, the product has its own spread or none.", 85))
    revenue = Amount(-limits.MAX_AMOUNT, **optional("As in the action."))
    cost = Amount(**optional("Per period, for this product alone. Without it, the product takes its share."))


class DemandSpreadSchema(StrictSchema):
    """A demand may be a triangular fuzzy number. Every metric then uses (low + 2 demand + high) / 4."""

    demand_low = Amount(**optional("The demand is a triangular fuzzy number, and this is its least value."))
    demand_high = Amount(**optional("The demand is a triangular fuzzy number, and this is its greatest value."))


class VariantSchema(DemandSpreadSchema):
    """What one product replaces in a task. It is empty if the product has the task as it is."""

    demand = Amount(**optional("For this product alone, with its own spread or none. Without it, it takes its share."))
    weight = Amount(**optional("The mass of this product's part.", 14))
    recyclable_fraction = Number(
        0, 1, "It is a fraction, not a percentage: write 90% as 0.9.", **optional("As in the task.")
    )
    actions = ById(ActionVariantSchema, **optional("By the names of the task's actions."))


def with_products(
    tasks: Sequence[tuple[Task, Mapping[str, Any] | None]], products: Sequence[Product]
) -> tuple[Task, ...]:
    """Takes each task with its loaded `products`. Ids that are not known are refused elsewhere."""
    volume = {product.id: product.share for product in products}

    @cache
    def shares_among(ids: tuple[str, ...]) -> dict[str, Fraction]:
        whole = total(volume[product] for product in ids)
        return {product: volume[product] / whole for product in ids}

    def variants(given: Mapping[str, Any] | None) -> dict[str, Variant]:
        shares = shares_among(tuple(product for product in volume if given is None or product in given))
        return {product: _variant(given[product] if given else {}, share) for product, share in shares.items()}

    return tuple(replace(task, products=variants(given)) if products else task for task, given in tasks)


def _variant(data: Mapping[str, Any], share: Fraction) -> Variant:
    actions = {
        name: ActionVariant(_duration(each), each.get("revenue"), each.get("cost"))
        for name, each in data.get("actions", {}).items()
    }
    demand = (
        Estimate(data["demand"], None, data.get("demand_low"), data.get("demand_high")) if "demand" in data else None
    )
    return Variant(actions, demand, data.get("weight"), data.get("recyclable_fraction"), share)


def _duration(data: Mapping[str, Any]) -> Estimate | None:
    if "time" not in data:
        return None
    return Estimate(data["time"], data.get("time_std"), data.get("time_low"), data.get("time_high"))
