from rcompat._bridge.rules import Departure
DEPARTURES: list[Departure] = []
