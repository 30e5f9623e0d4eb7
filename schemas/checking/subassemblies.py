"""What a plan does with the subassemblies of an AND/OR graph."""

from collections.abc import Set

from schemas.inputs.instance import Instance, Subassembly


def left_whole(instance: Instance, done: Set[str]) -> list[Subassembly]:
    """The subassemblies that are there and that some task could split, but that no task of `done` splits."""
    return [
        each
        for each in instance.subassembly.values()
        if each.split_by
        and done.isdisjoint(each.split_by)
        and not (each.yielded_by and done.isdisjoint(each.yielded_by))
    ]
