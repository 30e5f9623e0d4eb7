"""The words from which a heading is understood, where `schemas.fields` does not list it whole."""

# A heading with a word that starts like this is about links. Its other words say how sure that is.
STEMS = {
    "after_all": """predec, preced, precend, prereq, prerreq, prérequis, depend, öncül, öncel, vorgänger,
        vorgaenger, vorrang, voraussetz, abhäng, antéc, antériorit, antecesor, 선행, 직전""",
    "successors": "successor, successeur, succeed, sucesor, sucessor, ardıl, nachfolg, 후행, 후속",
}
ADDS_NOTHING = """immediate, immediately, direct, task, tasks, s, id, ids, no, nr, number, numbers, list, name, names,
    operation, operations, op, activity, activities, element, elements, job, jobs, step, steps, relation, relations,
    matrix, matrisi, graph, diagram,
    relationship, relationships, constraint, constraints, and, all, by, on, görev, görevler, iş, işler, işlem, işlemler,
    direkte, direkter, unmittelbare, tâche, tâches, immédiat, immédiats, tarea, tareas, inmediata, inmediatas, 작업"""
MEANS_ANY = "or, any, either, one, alternative, alternatives, alternativ, veya, oder, ou, o"
MEANS_SOMETHING_ELSE = "not, non, count, total, weight, level, rank, type, lag, time, sayısı, anzahl, cantidad"
STARTS_A_COUNT = "no, num, number, n, nb, nombre, número"
# As in "Precedes task" and "Predecessor of": these turn the links round, or leave it open which way they run.
TURNS_IT_ROUND = "precedes, precede, succeeds, succeed, dependent, dependents, dependant, dependants"
ENDS_BY_TURNING_IT_ROUND = "of, for, to, für, von, de, à"
TIME_WORDS = "time, duration, süre, süresi, zeit, dauer, temps, durée, tiempo, duración, tempo, 시간"
OTHER_TIMES = """takt, cycle, start, end, finish, idle, setup, slack, cumulative, total, station, deviation, sd,
    variance, min, max, minimum, maximum, wait, waiting, lead, available"""

# A heading of one of these, perhaps with a word for time or demand, holds that spread.
SPREADS = {
    "std": """std, sd, s d, stdev, stddev, st dev, std dev, std deviation, standard dev, standard deviation,
        deviation, sigma, \u03c3, standart sapma, sapma, standardabweichung, stabw, écart type, desviación,
        desviación estándar, desviación típica, 표준편차""",
    "variance": "variance, var, varyans, varianz, varianza, 분산",
    "low": """min, minimum, low, lower, lowest, shortest, optimistic, best case, lower bound, en az, iyimser, minimal,
        optimistisch, optimiste, mínimo, mínima, optimista, 최소""",
    "high": """max, maximum, high, upper, highest, longest, pessimistic, worst case, upper bound, en çok, kötümser,
        maximal, pessimistisch, pessimiste, máximo, máxima, pesimista, 최대""",
}
BESIDE_A_SPREAD = "task, processing, operation, of, the, for, de, du, işlem, görev"
PRODUCT_WORDS = (
    "model, product, variant, ürün, produkt, modell, variante, produit, modèle, producto, modelo, 제품, 모델"
)
# Columns of time that differ in such a word are no products' times.
NO_PRODUCTS = """manual, machine, auto, automatic, robot, human, operator, worker, walk, walking, handling, inspection,
    labour, labor, old, new, before, after, current, actual, planned, plan, target, estimated, estimate, measured,
    observed, obs, observation, trial, run, sample, reading, normal, basic, standard, allowed, allowance, value, added,
    assembly, disassembly, removal, tool, change, left, right"""
BESIDE_A_PART = "bom, item, part, product, material, component, article, code, id, no, nr, num, number, sku, pn"

# The two ends of a link or of a changeover.
EARLIER = "from, source, before, first, earlier, i, von, de, desde, önce, avant, antes, origen"
LATER = "to, target, after, then, later, j, nach, zu, à, vers, hasta, sonra, après, después, destino"
