"""pairwise_fisher_test, beyond its parity with R."""

import copy
import pickle

import pandas as pd
import pytest

import rcompat as rc
from rcompat._validation.r_process import session

GROUPS = [[50, 56], [100, 13], [139, 17]]


def test_without_quirks_it_keeps_every_digit():
    frame = rc.pairwise_fisher_test(GROUPS, "BH", quirks=False)
    pairs = ((0, 1), (0, 2), (1, 2))
    p_values = [rc.fisher_test([GROUPS[i], GROUPS[j]]).p_value for i, j in pairs]
    assert frame.p.tolist() == p_values
    assert frame["p.adj"].tolist() == rc.p_adjust(p_values, "BH").tolist()


def test_it_is_a_data_frame_that_keeps_its_call():
    frame = rc.pairwise_fisher_test(GROUPS, detailed=True, quirks=False)
    assert isinstance(frame, pd.DataFrame)
    assert type(frame[frame.p < 0.05]) is type(rc.tidy(frame)) is pd.DataFrame
    assert rc.tidy(frame).equals(frame.tidy())
    assert b"_rstatix" not in pickle.dumps(frame)  # so that its class may move
    twin = pickle.loads(pickle.dumps(frame))
    assert twin.equals(frame)
    assert twin.to_r(check=True) == frame.to_r(check=True)
    assert copy.deepcopy(frame).equals(frame)


@pytest.mark.live
@pytest.mark.every_r
def test_verify_compares_the_frame_as_it_is_now():
    with rc.local_options(**rc.installed_versions()):
        frame = rc.pairwise_fisher_test(GROUPS, detailed=True)
    if not session.installed("rstatix"):
        with pytest.raises(rc.RUnavailable, match="rstatix"):
            rc.verify(frame)
        return
    assert rc.verify(frame).ok
    assert session.ask(frame.to_r(check=True)).error is None
    frame.loc[2, "p"] = 0.5
    assert not rc.verify(frame).ok
