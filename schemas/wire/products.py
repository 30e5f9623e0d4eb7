"""The fields of the products, and of what each product replaces in a task."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from marshmallow import Schema, ValidationError, fields, post_load

from schemas.common.errors import FaultCode
from schemas.common.exact import total
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.inputs.action import ActionVariant, Estimate
from schemas.inputs.instance import Product
from schemas.inputs.task import Task, Variant
from schemas.wire.from_table import replacements_schema, schema_of
from schemas.wire.strict import UnknownField, optional, refused

_ProductFields: Any = schema_of(fields_of(Owner.PRODUCT).values())
_OwnActionFields: Any = replacements_schema(fields_of(Owner.ACTION).values())
_OwnTaskFields: Any = replacements_schema(fields_of(Owner.TASK).values())


class ProductSchema(_ProductFields):
    """One of several products that share the line."""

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


class ActionVariantSchema(_OwnActionFields):
    """What one product replaces in an action.

    With its own time, it has its own spread or none. Its own amounts per period are for this product alone.
    """


class VariantSchema(_OwnTaskFields):
    """What one product replaces in a task. It is empty if the product has the task as it is.

    Its own demand is for this product alone, and has its own spread or none.
    """

    actions = ById(ActionVariantSchema, **optional("By the names of the task's actions."))


class Settled(NamedTuple):
    """A task's variants, as they were made for the same list of products."""

    variants: Mapping[str, Variant]


def with_products(
    tasks: Sequence[tuple[Task, Mapping[str, Any] | Settled | None]],
    products: Sequence[Product],
    volume: Fraction | None,
) -> tuple[Task, ...]:
    """Takes each task with its loaded `products`. Ids that are not known are refused elsewhere.

    A task that has its products and its volume already stays the same object.
    """
    share = {product.id: product.share for product in products}

    @cache
    def shares_among(ids: tuple[str, ...]) -> dict[str, Fraction]:
        whole = total(share[product] for product in ids)
        return {product: share[product] / whole for product in ids}

    @cache
    def volume_of(ids: tuple[str, ...]) -> Fraction | None:
        return volume and volume * total(share[product] for product in ids) / total(share.values())

    def variants_of(given: Mapping[str, Any] | None) -> Mapping[str, Variant]:
        ids = tuple(product for product in share if given is None or product in given)
        return {each: _variant(given[each] if given else {}, own) for each, own in shares_among(ids).items()}

    def completed(task: Task, given: Mapping[str, Any] | Settled | None) -> Task:
        variants = given.variants if isinstance(given, Settled) else variants_of(given)
        own_volume = volume_of(tuple(variants)) if products else volume
        is_complete = own_volume == task.volume and (variants is task.products or not (variants or task.products))
        return task if is_complete else replace(task, products=variants, volume=own_volume)

    return tuple(completed(task, given) for task, given in tasks)


def _variant(data: Mapping[str, Any] | Variant, share: Fraction) -> Variant:
    if isinstance(data, Variant):
        return data._replace(share=share)
    actions = {
        name: ActionVariant(_duration(each), each.get("revenue"), each.get("cost"))
        for name, each in data.get("actions", {}).items()
    }
    demand = (
        Estimate(data["demand"], None, data.get("demand_low"), data.get("demand_high")) if "demand" in data else None
    )
    return Variant(actions, demand, data.get("weight"), data.get("recyclable_fraction"), share, data.get("quantity"))


def _duration(data: Mapping[str, Any]) -> Estimate | None:
    if "time" not in data:
        return None
    return Estimate(data["time"], data.get("time_std"), data.get("time_low"), data.get("time_high"))
