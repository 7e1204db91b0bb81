"""What each release of epiR reports, under which labels and with which faults."""
