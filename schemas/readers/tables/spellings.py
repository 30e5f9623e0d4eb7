"""The headings that planners give each column, in English, Turkish, German, French, Spanish and Korean.

Case, accents and spacing do not matter. A unit in brackets is the one that the heading implies.
"""

# These outrank every other spelling but the field's own name, so that a file which has them keeps its meaning.
PREFERRED = {
    "id": "task id, task no, task number, part id, part no, part number, task",
    "name": "task name, part name",
    "action": "",
    "time": "task time, duration",
    "revenue": "unit revenue",
    "cost": "task cost",
    "demand": "",
    "weight": "mass",
    "recyclable_fraction": "recyclable, recyclable percent, recyclable percentage",
    "hazardous": "hazard, is hazardous",
    "required": "is required, mandatory",
    "after_all": "predecessors, and predecessors, predecessors and, predecessors all",
    "after_any": "or predecessors, predecessors or, predecessors any",
    "successors": "",
    "earliest_station": "",
    "latest_station": "",
    "keep_together": "",
    "keep_apart": "",
    "current_station": "",
    "kind": "action kind",
    "splits": "",
    "yields": "",
    "tools": "",
    "tool_cost": "",
    "tool_time": "",
    "time_std": "",
    "time_variance": "",
    "time_low": "",
    "time_high": "",
    "demand_low": "",
    "demand_high": "",
    "product": "",
    "product_share": "",
    "current_workers": "",
    "side": "task side",
    "current_leg": "",
    "current_position": "",
    "current_side": "",
}

USUAL = {
    "id": """tasks, task code, operation, operations, operation id, operation no, operation number, op, op no, op id,
        work element, work elements, element, element no, element number, activity, activities, activity id, job,
        job id, job no, node, code, cod, no, nr, num, number, sl no, s no, sr no, item no, step no,
        görev, görevler, görev no, iş, iş no, iş elemanı, iş öğesi, işlem, işlem no, operasyon, operasyon no,
        parça no, sıra, sıra no, faaliyet, kod,
        aufgabe, vorgang, vorgangsnummer, vorgang nr, arbeitsgang, arbeitsvorgang, arbeitsschritt, arbeitselement,
        nummer, lfd nr, teilenummer, pos,
        tâche, tâches, n° tâche, n° opération, n° op, n°, numéro, activité,
        tarea, tareas, operación, operaciones, actividad, actividades, elemento, número, código, tarefa, atividade,
        작업, 작업번호, 요소작업, 공정, 공정번호, 번호""",
    "name": """description, desc, task description, part, parts, component, part description, operation name,
        operation description, activity name, activity description, element name, element description, process name,
        ad, adı, isim, tanım, açıklama, parça, parça adı, görev adı, görev tanımı, işlem adı, operasyon adı,
        bezeichnung, benennung, beschreibung, teil, bauteil, tätigkeit, vorgangsname,
        nom, désignation, libellé, pièce, composant, nom de la tâche,
        nombre, descripción, pieza, componente, nombre de tarea, nome, descrição,
        작업명, 작업내용, 공정명, 부품, 부품명, 이름""",
    "action": """route, recovery, recovery option, recovery route, eol option, end of life option, disposition,
        disassembly type, disassembly action, eylem, söküm türü, söküm tipi, aktion, demontageart, valorisation,
        acción""",
    "time": """times, task times, processing time, process time, proc time, operation time, op time, standard time,
        std time, element time, work time, activity time, performance time, removal time, part removal time,
        disassembly time, assembly time, average time, avg time, mean time, expected time, time required, durations,
        dur, task duration, expected duration, smv (min), sam (min), seconds (s), sec (s), secs (s), minutes (min),
        mins (min), hours (h),
        süre, süresi, süreler, işlem süresi, görev süresi, iş süresi, standart süre, söküm süresi, zaman,
        zeit, dauer, bearbeitungszeit, vorgangszeit, vorgabezeit, ausführungszeit, demontagezeit, prozesszeit,
        temps, durée, temps opératoire, temps standard, temps de traitement, temps de démontage,
        tiempo, tiempos, duración, duraciones, tiempo estándar, tiempo de tarea, tiempo de proceso, tempo, duração,
        시간, 작업시간, 소요시간, 표준시간""",
    "revenue": """revenues, price, unit price, sale price, sales price, selling price, resale price, resale value,
        recovery value, gelir, birim gelir, fiyat, birim fiyat, satış fiyatı, erlös, preis, verkaufspreis,
        stückpreis (pc), revenu, recette, prix, prix unitaire, prix de vente, ingreso, ingresos, precio,
        precio unitario, precio de venta, 수익, 가격, 단가""",
    "cost": """costs, operation cost, operating cost, processing cost, disassembly cost, removal cost, maliyet,
        işlem maliyeti, söküm maliyeti, kosten, demontagekosten, stückkosten (pc), coût, coûts, coût unitaire (pc),
        coste, costo, costes, costos, coste unitario (pc), costo unitario (pc), 비용""",
    "demand": "talep, talep miktarı, bedarf, nachfrage, demande, demanda, 수요",
    "weight": "part weight, net weight, ağırlık, kütle, gewicht, masse, poids, peso, masa, 무게, 중량",
    "recyclable_fraction": """recyclability, recycling rate, recovery rate, recyclable share, geri dönüşüm oranı,
        recyclingquote, recyclinganteil, taux de recyclage, fracción reciclable, tasa de reciclaje, 재활용률""",
    "hazardous": """hazmat, hazards, dangerous, danger, toxic, hazardous part, hazardous material, hazardous waste,
        dangerous goods, is hazmat, is dangerous, tehlikeli, tehlike, tehlikeli mi, tehlikeli parça, zararlı,
        gefährlich, gefaehrlich, gefahrstoff, gefahrgut, schadstoff, dangereux, dangereuse, matière dangereuse,
        peligroso, peligrosa, peligro, 위험, 위험물, 유해, 유해물질""",
    "required": """must remove, must be removed, must do, compulsory, obligatory, zorunlu, zorunlu mu, gerekli,
        pflicht, erforderlich, obligatorisch, obligatoire, requis, obligatorio, obligatoria, requerido, 필수""",
    "after_all": """pred, preds, preceded by, depends on, dependent on, must follow, follows, comes after,
        must come after, blocked by, succeeds, successor of, nachfolger von, previous op, after task, after tasks,
        prior task, prior tasks, previous task,
        previous tasks, previous operation, önceki görev, önceki görevler, önceki işlem, önceki işler,
        abhängig von, folgt, folgt auf, sigue a,
        dépend de, tâches antérieures, depende de, tarea anterior, tareas anteriores, precedida por""",
    "after_any": "after any of, after one of, any of",
    "successors": """succ, succs, precedes, must precede, followed by, followers, immediate followers, following task,
        following tasks, next task, next tasks, precedes task, precedes tasks,
        immediately precedes, next operation, next op, dependents, predecessor of, prerequisite for,
        voraussetzung für, comes before, must come before, before all,
        sonraki görev, sonraki görevler, sonraki işlem, sonraki işler, tâches suivantes, précède, precede a,
        tarea siguiente, tareas siguientes""",
    "earliest_station": "en erken istasyon, früheste station, poste au plus tôt, estación más temprana",
    "latest_station": "en geç istasyon, späteste station, poste au plus tard, estación más tardía",
    "side": "task direction, operation direction, line side, taraf, seite, côté, lado",
    "keep_together": "same station group",
    "keep_apart": "incompatible with, incompatible tasks, not with",
    "current_station": "current workstation, today's station, mevcut istasyon, aktuelle station, poste actuel, "
    "estación actual",
    "splits": "splits subassembly, input subassembly, parent subassembly, disassembles, takes apart, zerlegt",
    "yields": "yields subassemblies, output subassemblies, child subassemblies, resulting subassemblies",
    "tools": """tool, tool id, tool needed, tools needed, required tool, required tools, tool required, tools required,
        tooling, takım, alet, aletler, werkzeug, werkzeuge, outil, outils, outillage,
        herramienta, herramientas, 공구""",
    "product": """products, product id, product type, model, models, variant, ürün, produkt, modell, variante, produit,
        modèle, producto, modelo, 제품, 모델""",
    "product_share": "share, model share, model mix, product mix",
}

# These often mean something else. Each counts only where its cells fit, and a note says how it was read.
DOUBTFUL = {
    "id": "n, i, item, step, process, index, seq, sequence, ref, label, adım, schritt, étape, paso",
    "action": "method, option, treatment, process type, type, yöntem, verfahren, méthode, método",
    "time": """t, ti, ct, cycle time, mean, average, most likely, likely, \u03bc, days (day), gün (day), tage (day),
        jours (day), días (day)""",
    "revenue": "value, income, değer, wert, valeur, valor",
    "demand": "qty, quantity, volume, units, pcs, miktar, adet, menge, stückzahl, quantité, cantidad, 수량",
    "after_all": "after, pre, prec, parents, suit, previous, prev, prior, "
    "requires, needs, parent, önceki, nach, après, anterior, después de",
    "successors": "blocks, next, following, children, sonraki, suivant, suivante, siguiente",
}

# A heading with a word that starts like this is about links. Its other words say how sure that is.
STEMS = {
    "after_all": """predec, preced, precend, prereq, prerreq, prérequis, depend, öncül, öncel, vorgäng, vorgaeng,
        vorrang, voraussetz, abhäng, antéc, antériorit, antecesor, 선행, 직전""",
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
