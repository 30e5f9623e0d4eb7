"""How large a request may be. docs/api.md lists these for callers."""

MAX_BODY_BYTES = 16 * 1024 * 1024
MAX_UNPACKED_BYTES = 64 * 1024 * 1024  # of a workbook
MAX_CELLS = 1_000_000  # that are not empty, in all of a file's sheets
MAX_NESTING = 32
MAX_TASKS = 10_000  # each piece of a divisible task counts as one
MAX_QUANTITY = 1_000_000
MAX_ACTIONS = 8  # of one task
MAX_TOOLS = 500
MAX_SETUPS = 1_000  # where a changeover takes time, since the solver then holds a time for every pair
MAX_PRODUCTS = 100
MAX_TASKS_TIMES_PRODUCTS = 100_000
MAX_WORKERS = 50  # at one station
# All together: the entries of after_all, after_any, keep_together, yields and actions' tools, the keep_apart pairs,
# and the pairs of a task that yields a subassembly and a task that splits it.
MAX_LINKS = 500_000
MAX_STEPS = 2 * MAX_TASKS  # stations and steps of a posted line, each
MAX_PRIORITIES_COMPARED = 5
MAX_VARIATIONS, MAX_TASK_CHANGES = 30, 100  # of a request; and of one variation
MAX_RESULT_STEPS = 60_000  # the plans in one result, times the tasks
MAX_ID_LENGTH = 200
MAX_NAME_LENGTH = 1_000
MAX_UNIT_LENGTH = 20
MAX_NOTES, MAX_NOTE_LENGTH = 100, 2_000
MAX_METADATA_BYTES = 8_192
MAX_URL_LENGTH = 2_000
MAX_FAULTS = 1_000

MAX_TIME_LIMIT = 4 * 3600
MAX_THREADS = 64
MAX_SEED = 2**32 - 1

# Doubles keep cents apart up to here, with digits to spare for sums.
MAX_AMOUNT = 10**12
MIN_VOLUME = 1e-6
MAX_TARGET = 10**16
MIN_WEIGHT, MAX_WEIGHT = 1e-6, 1e6
MIN_SCALE = 1e-9  # of a weighted goal

# The solver counts time in whole ticks, in 64-bit integers.
TIME_DECIMALS = 9
MIN_TIME = 1e-6
MAX_TIME = 10**12
MAX_TICKS = 10**18
