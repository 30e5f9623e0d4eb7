"""The rules and figures of a line, straight from a request's JSON. It shares no code with the product."""

from fractions import Fraction
from itertools import pairwise
from math import isqrt
from statistics import NormalDist

_DIGITS = 10**30


def exact(number):
    return Fraction(str(number))


def shares(instance):
    """By product. A request that lists none has one, called None."""
    listed = {each["id"]: exact(each.get("share", 1)) for each in instance.get("products") or [{"id": None}]}
    return {product: share / sum(listed.values()) for product, share in listed.items()}


def _entries(instance, task):
    return task.get("products") or {product: {} for product in shares(instance)}


def timed_action(instance, task, name, product):
    """What holds the time and its spread for this product; None if the product lacks the task."""
    if (entry := _entries(instance, task).get(product)) is None:
        return None
    own = entry.get("actions", {}).get(name, {})
    return own if "time" in own else task["actions"][name]


def quantity(instance, task, product):
    return (task | _entries(instance, task)[product]).get("quantity", 1)


def spelled_out(instance, current_plan=None):
    """With its cycle time, and with a task for each piece of a divisible one. `part` is such a task's share of it."""
    if "cycle_time" not in instance and {"volume", "working_time"} <= instance.keys():
        busiest = max(shares(instance).values()) if instance.get("layout") == "parallel" else 1
        nanoseconds = exact(instance["working_time"]) / (exact(instance["volume"]) * busiest) * 10**9 // 1
        instance = instance | {"cycle_time": Fraction(nanoseconds, 10**9)}
    pieces = {
        task["id"]: [f"{task['id']}#{number + 1}" for number in range(task.get("quantity", 1))]
        if task.get("divisible")
        else [task["id"]]
        for task in instance["tasks"]
    }
    tasks = []
    for task in instance["tasks"]:
        own = pieces[task["id"]]
        links = {field: [pieces[each][-1] for each in task.get(field, [])] for field in ("after_all", "after_any")}
        for piece in own:
            tasks.append(task | links | {"id": piece})
            if task.get("divisible"):
                tasks[-1] |= {"quantity": 1, "part": Fraction(1, len(own))}
            links = {"after_all": [piece], "after_any": []}
    apart = [[a, b] for one, other in instance.get("keep_apart", []) for a in pieces[one] for b in pieces[other]]
    together = [[piece for each in group for piece in pieces[each]] for group in instance.get("keep_together", [])]
    plan = current_plan and [
        station | {"tasks": [step | {"id": each} for step in station["tasks"] for each in pieces[step["id"]]]}
        for station in current_plan
    ]
    return instance | {"tasks": tasks, "keep_apart": apart, "keep_together": together}, plan


def has_plain_loads(instance):
    """Whether a load is a sum for one product and one worker, on one stretch of the product's path."""
    timed = (
        timed_action(instance, task, name, product)
        for task in instance["tasks"]
        for name in task["actions"]
        for product in shares(instance)
    )
    is_one_product = len(shares(instance)) == 1 or instance.get("mix") == "average"
    return (
        (is_one_product or instance.get("layout") == "parallel")
        and instance.get("layout") not in ("u", "two_sided")
        and instance.get("max_workers", 1) == 1
        and not any((each or {}).get("time_std") for each in timed)
    )


def has_changeovers(instance):
    labels = {task["setup"] for task in instance["tasks"] if "setup" in task}
    return any(
        changeover_time(instance, [one, other]) or changeover_time(instance, [one])
        for one in labels
        for other in labels
    )


def changeover_time(instance, labels):
    """Through these labels in order, and back to the first."""

    def onward(earlier, later):
        usual = 0 if earlier == later else instance.get("changeover_time", 0)
        return exact(instance.get("changeovers", {}).get(earlier, {}).get(later, usual))

    if not labels:
        return 0
    first, last = labels[0], labels[-1]
    back = instance.get("return_changeovers", {}).get(last, {}).get(first, onward(last, first))
    return sum(onward(*pair) for pair in pairwise(labels)) + exact(back)


def urgencies(instance):
    """By task: its urgency where it is done, and where it is not."""
    own = {
        task["id"]: exact(task.get("urgency", 1 if task.get("hazardous") else 0)) * task.get("part", 1)
        for task in instance["tasks"]
    }
    return own, {task["id"]: 0 if "splits" in task else own[task["id"]] for task in instance["tasks"]}


def station_work(instance, steps, with_changeovers=True):
    """Of (task, action's name) pairs in their working order. A root that is not rational is a hair too large."""
    confidence = exact(instance.get("confidence", 0.9))
    tool_time = {tool["id"]: exact(tool.get("time", 0)) for tool in instance.get("tools", [])}

    def work(weights, has_every_step):
        time, variance, tools, labels = 0, 0, set(), []
        for task, name in steps:
            timed = [
                (weight, quantity(instance, task, product), each)
                for product, weight in weights.items()
                if (each := timed_action(instance, task, name, product))
            ]
            for weight, count, each in timed:
                likely = exact(each["time"])
                planned = likely + (2 * confidence - 1) * (exact(each.get("time_high", likely)) - likely)
                time += weight * count * planned
            deviations = [(weight * exact(each.get("time_std", 0)), count) for weight, count, each in timed]
            variance += sum(a * b * _root(Fraction(m * n)) for a, m in deviations for b, n in deviations)
            if timed or has_every_step:
                tools.update(task["actions"][name].get("tools", []))
                labels += [task["setup"]] if with_changeovers and "setup" in task else []
        time += changeover_time(instance, labels)
        z = exact(round(NormalDist().inv_cdf(confidence), 6)) if variance else 0
        return time + sum(tool_time.get(tool, 0) for tool in tools) + z * _root(Fraction(variance))

    if instance.get("layout") == "parallel":
        return work(dict.fromkeys(shares(instance), 1), has_every_step=True)
    if instance.get("mix") == "average":
        return work(shares(instance), has_every_step=True)
    return max(work({product: 1}, has_every_step=False) for product in shares(instance))


def _root(value):
    square = value.numerator * value.denominator * _DIGITS**2
    return Fraction(isqrt(square - 1) + 1 if square else 0, value.denominator * _DIGITS)


def amounts(instance, task, name):
    """What the step earns, costs, recycles and reuses, over all products."""
    parts = [_amounts_on(instance, task, name, product) for product in _entries(instance, task)]
    return tuple(map(sum, zip(*parts, strict=True)))


def _amounts_on(instance, task, name, product):
    entries, volume, action = _entries(instance, task), shares(instance), task["actions"][name]
    entry, part = entries[product], task.get("part", 1)
    share, figures = volume[product] / sum(map(volume.get, entries)), task | entry
    pieces = demand = part * (_expected_demand(entry) if "demand" in entry else share * _expected_demand(task))
    if "volume" in instance:
        pieces = exact(instance["volume"]) * volume[product] * figures.get("quantity", 1)
    taken = pieces * exact(action.get("success_rate", 1))
    if "demand" in figures and action.get("kind", name) == "non_destructive":
        taken = min(taken, demand)

    def amount(of_action, field, count):
        """For so many pieces or units of mass, or with no count, for the period."""
        own = entry.get("actions", {}).get(of_action, {})
        value = exact((task["actions"][of_action] | own).get(field, 0))
        return value * count if count is not None else value * part * (1 if field in own else share)

    earned = recycled = reused = 0
    for each, count in [(name, taken), *([(action["fallback"], pieces - taken)] if "fallback" in action else [])]:
        kind, mass = task["actions"][each].get("kind", each), count * exact(figures.get("weight", 0))
        mass *= 1 if kind == "disposal" else exact(figures.get("recyclable_fraction", 1))
        per = task["actions"][each].get("revenue_per", "mass" if kind in ("destructive", "disposal") else "piece")
        earned += amount(each, "revenue", {"piece": count, "mass": mass, "period": None}[per])
        recycled += mass if kind == "destructive" and not task.get("hazardous") else 0
        reused += count if kind == "non_destructive" else 0
    return earned, amount(name, "cost", pieces if action.get("cost_per") == "piece" else None), recycled, reused


def _expected_demand(holder):
    demand = exact(holder.get("demand", 0))
    return (exact(holder.get("demand_low", demand)) + 2 * demand + exact(holder.get("demand_high", demand))) / 4


def subassemblies(tasks, done):
    """Those that are there at some time, those that are split, and those that are yielded."""
    split = {task["splits"] for task in tasks if task["id"] in done and "splits" in task}
    yielded = {name for task in tasks if task["id"] in done for name in task.get("yields", [])}
    at_start = {task.get("splits") for task in tasks} - {name for task in tasks for name in task.get("yields", [])}
    return at_start | yielded, split, yielded


def count_transports(tasks, done):
    """The parts left in and the subassemblies left whole; or None if something that is required is missing."""
    there, split, _ = subassemblies(tasks, done)
    parts = [task for task in tasks if "splits" not in task and task["id"] not in done]
    on_whole_ones = [task for task in tasks if "splits" in task and task["splits"] in there - split]
    if any(task.get("required") for task in parts + on_whole_ones):
        return None
    removals = [task for task in parts if any(a.get("kind", name) != "work" for name, a in task["actions"].items())]
    return sum(task.get("part", 1) for task in removals) + len({task["splits"] for task in on_whole_ones})


def can_follow(instance, task, done):
    """Whether its links and the alternatives let the task come next, after these."""
    if task["id"] in done or not done.issuperset(task.get("after_all", [])):
        return False
    if task.get("after_any") and done.isdisjoint(task["after_any"]):
        return False
    if "splits" not in task and "yields" not in task:
        return True
    there, split, yielded = subassemblies(instance["tasks"], done)
    return ("splits" not in task or task["splits"] in there - split) and yielded.isdisjoint(task.get("yields", []))


def kept_from(instance, task):
    """The tasks that may not share its position."""
    others = {each["id"] for each in instance["tasks"] if bool(each.get("hazardous")) != bool(task.get("hazardous"))}
    pairs = (pair for pair in instance.get("keep_apart", []) if task["id"] in pair)
    others |= {other for pair in pairs for other in pair if other != task["id"]}
    if instance.get("layout") == "parallel":
        lines = list(shares(instance))
        line = {each["id"]: lines.index(*_entries(instance, each)) for each in instance["tasks"]}
        others |= {other for other in line if abs(line[other] - line[task["id"]]) > 1}
    return others
