"""Dask columns, on a cluster of two worker processes on the loopback interface."""

import dask
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from pandas.testing import assert_frame_equal

from rcompat import RWarning, _batch, batch, local_options, options
from rcompat._batch.procedures import Block


@pytest.fixture(scope="module")
def client():
    address = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **address) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def counts():
    cells = np.random.default_rng(5).integers(20, 200, (400, 4))
    return pd.DataFrame(cells, pd.RangeIndex(1000, 1400, name="site"), list("abcd"))


def columns(frame):
    return [frame[name] for name in "abcd"]


@pytest.mark.parametrize(
    ("name", "given"),
    [("fisher_test", {"alternative": "g"}), ("chisq_test", {}), ("mcnemar_test", {"correct": 0})],
)
def test_a_cluster_gives_the_frame_of_the_call_in_memory(client, counts, name, given):
    function, lazy = getattr(batch, name), dd.from_pandas(counts, npartitions=4)
    expected, result = function(*columns(counts), **given), function(*columns(lazy), **given)
    assert isinstance(result, dd.DataFrame)
    assert result.divisions == lazy.divisions
    assert result.dtypes.equals(expected.dtypes)
    assert_frame_equal(result.compute(scheduler=client), expected, check_exact=True)


class OptionsInForce:
    """A procedure whose numbers are the options that it sees."""

    columns, block_size = ("digits", "width", "newer R"), 100

    def costs(self, sample):
        return {}

    def __call__(self, cells):
        return Block([options()["digits"], options()["width"], options()["R"] == "4.5"])


def test_workers_have_the_options_that_held_at_the_call(client, counts):
    options(digits=4, R="4.5")
    with local_options(width=50):
        result = _batch.run(OptionsInForce(), columns(dd.from_pandas(counts, npartitions=4)))
    options(digits=9)
    assert result.compute(scheduler=client).drop_duplicates().to_numpy().tolist() == [[4, 50, 1]]
    assert {seen["digits"] for seen in client.run(options).values()} == {7}


def test_a_workers_error_names_the_row(client, counts):
    counts.loc[1203, "c"] = -1
    result = batch.mcnemar_test(*columns(dd.from_pandas(counts, npartitions=4)))
    with pytest.raises(ValueError, match=r"row 3 \(index 1203\) of partition 2, c is -1"):
        result.compute(scheduler=client)


@pytest.mark.parametrize("on_cluster", [True, False])
def test_a_warning_reaches_the_user(client, counts, on_cluster):
    counts.loc[1101] = 1
    result = batch.chisq_test(*columns(dd.from_pandas(counts, npartitions=4)))
    with pytest.warns(RWarning, match=r"row 1 \(index 1101\) of partition 1"):
        result.compute(scheduler=client if on_cluster else "threads")


def test_nothing_is_read_until_it_is_asked_for(counts):
    read = []

    def partition(number):
        read.append(number)
        return counts.iloc[number::2]

    lazy = dd.from_map(partition, range(2), meta=counts.iloc[:0])
    result = batch.mcnemar_test(*columns(lazy))
    assert read == []
    assert len(result.compute(scheduler="sync")) == len(counts)
    assert sorted(read) == [0, 1]


def test_filtered_columns_with_an_empty_partition(counts):
    counts.loc[:1099, "a"] = 0
    lazy = dd.from_pandas(counts, npartitions=4).clear_divisions()
    p_values = batch.mcnemar_test(*columns(lazy[lazy.a > 0]))["p.value"].compute()
    assert p_values.equals(batch.mcnemar_test(*columns(counts[counts.a > 0]))["p.value"])


def test_arrays_with_different_chunks(counts):
    arrays = [column.to_numpy() for column in columns(counts)]
    lazy = map(da.from_array, arrays, (100, 70, 400, 100))
    assert_frame_equal(batch.mcnemar_test(*lazy).compute(), batch.mcnemar_test(*arrays))


def test_columns_that_cannot_be_paired_are_refused_at_once(counts):
    a, b, c, d = columns(dd.from_pandas(counts, npartitions=4))
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("something was computed")):
        with pytest.raises(TypeError, match="d is a Series, but another column is Dask's"):
            batch.fisher_test(a, b, c, counts.d)
        with pytest.raises(ValueError, match="a and d are partitioned differently"):
            batch.fisher_test(a, b, c, d.partitions[:2])
        with pytest.raises(ValueError, match="lengths are 5, 5, 5 and 6"):
            batch.fisher_test(*map(da.ones, (5, 5, 5, 6)))
        with pytest.raises(ValueError, match="one random stream"):
            batch.chisq_test(a, b, c, d, simulate_p_value=True)
