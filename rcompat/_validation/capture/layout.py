"""The files in which a script's processes leave their records.

Each process appends to a file of its own in a private folder. A record is two lengths and then
two parts of those lengths, a head and a body.
"""

import struct

LENGTHS = struct.Struct("=ii")
MAIN = "main.records"
