"""A Windows job object, which holds a process and all that it starts, so that they end together."""

import sys

assert sys.platform == "win32"

import ctypes  # noqa: E402
import time  # noqa: E402
from ctypes import wintypes  # noqa: E402

# A process starts suspended, so that it can start no other before it is in the job.
SUSPENDED = 0x4
_KILL_ON_CLOSE = 0x2000
_ACCOUNTING, _EXTENDED_LIMITS = 1, 9
_SET_QUOTA, _TERMINATE, _SUSPEND_RESUME = 0x100, 0x1, 0x800
_PATIENCE = 5.0

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("time_limits", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_set", ctypes.c_size_t * 2),
        ("process_limit", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("classes", wintypes.DWORD * 2),
    )


class _ExtendedLimits(ctypes.Structure):
    _fields_ = (
        ("basic", _BasicLimits),
        ("io_counters", ctypes.c_uint64 * 6),
        ("memory", ctypes.c_size_t * 4),
    )


class _Accounting(ctypes.Structure):
    _fields_ = (
        ("times", ctypes.c_int64 * 4),
        ("page_faults", wintypes.DWORD),
        ("started", wintypes.DWORD),
        ("active", wintypes.DWORD),
        ("terminated", wintypes.DWORD),
    )


def _checked(result: int | None) -> int:
    if not result:
        raise ctypes.WinError(ctypes.get_last_error())
    return result


class Job:
    """Its processes also end if this Python is killed, since Windows then closes the job."""

    def __init__(self) -> None:
        self._handle = wintypes.HANDLE(_checked(_kernel.CreateJobObjectW(None, None)))
        limits = _ExtendedLimits(_BasicLimits(flags=_KILL_ON_CLOSE))
        details = _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
        _checked(_kernel.SetInformationJobObject(self._handle, *details))

    def run(self, process_id: int) -> None:
        """Take in a suspended process, and let it run."""
        rights = _SET_QUOTA | _TERMINATE | _SUSPEND_RESUME
        process = wintypes.HANDLE(_checked(_kernel.OpenProcess(rights, False, process_id)))
        try:
            _checked(_kernel.AssignProcessToJobObject(self._handle, process))
            ntdll = ctypes.WinDLL("ntdll")
            if status := ntdll.NtResumeProcess(process):
                raise ctypes.WinError(ntdll.RtlNtStatusToDosError(status))
        finally:
            _kernel.CloseHandle(process)

    def _active(self) -> int:
        counts = _Accounting()
        details = _ACCOUNTING, ctypes.byref(counts), ctypes.sizeof(counts), None
        _kernel.QueryInformationJobObject(self._handle, *details)
        return int(counts.active)

    def end(self) -> None:
        """End the processes and wait for them, since a file that is open cannot be deleted."""
        _kernel.TerminateJobObject(self._handle, 1)
        deadline = time.monotonic() + _PATIENCE
        while self._active() and time.monotonic() < deadline:
            time.sleep(0.01)
        _kernel.CloseHandle(self._handle)
