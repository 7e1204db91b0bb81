"""epiR 2.0.89 reads the table transposed for Koopman's interval."""

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import EVERY, Change

CHANGES = (Change(EVERY, mended=(faults.LOOSE_KOOPMAN,), faults=(faults.TRANSPOSED_KOOPMAN,)),)
