"""The largest inputs that are accepted. Each is far above real use."""

MAX_CUSTOMERS = 50_000
MAX_PIECES = MAX_ORDER_LINES = 200_000
MAX_DEPOTS = MAX_VEHICLE_TYPES = 1_000
MAX_PLACES = MAX_CUSTOMERS + MAX_DEPOTS

MAX_FILE_BYTES = MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 10_000_000
MAX_NESTING = 32

# From the largest size down to the finest decimal place of any size, and likewise for weights.
# It keeps every sum of scaled sizes or weights inside a 64-bit integer.
MAX_DIGITS = 12

# Coordinates, distances and times. Beyond this a double cannot resolve the tolerance of 1e-6.
MAX_MAGNITUDE = 1e9

MAX_ENTRIES = {"customers": MAX_CUSTOMERS, "depots": MAX_DEPOTS, "vehicles": MAX_VEHICLE_TYPES}
