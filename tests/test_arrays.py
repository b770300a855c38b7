import gc
import io
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from tbdash.arrays import UNREADABLE, read_arrays

ARRAYS = {
    "matrix": np.arange(6, dtype=np.float32).reshape(2, 3),
    "by_column": np.asfortranarray(np.arange(24.0).reshape(2, 3, 4)),
    "big_endian": np.arange(3, dtype=">i4"),
    "empty": np.zeros((0, 5)),
    "flag": np.array(True),
    "text": np.array("Côte d'Ivoire"),
    "no_text": np.array(""),
    "names": np.array(["a", "bcd"]),
}


def saved(save=np.savez, **arrays):
    file = io.BytesIO()
    save(file, **arrays)
    return file.getvalue()


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_reads_what_numpy_writes(save):
    arrays = read_arrays(io.BytesIO(saved(save, **ARRAYS)))
    assert list(arrays) == list(ARRAYS)
    for name, expected in ARRAYS.items():
        np.testing.assert_array_equal(arrays[name], expected, strict=True)
        # numba would compile a kernel again for an array that is not.
        assert arrays[name].flags.writeable and arrays[name].flags.aligned


def test_an_array_of_objects_is_refused():
    with pytest.raises(ValueError):
        read_arrays(io.BytesIO(saved(objects=np.array([{}, None]))))


@pytest.mark.parametrize("claimed", [b"(2, 4)", b"(2, 2)", b"(9999999999999, 99999)", b"(-1, 3)", b"(2, x)"])
def test_a_shape_that_does_not_match_the_data_is_refused(claimed):
    member, damaged = io.BytesIO(), io.BytesIO()
    np.save(member, ARRAYS["matrix"])
    with zipfile.ZipFile(damaged, "w") as archive:
        archive.writestr(
            "a.npy", member.getvalue().replace(b"(2, 3), }".ljust(40), (claimed + b", }").ljust(40))
        )
    with pytest.raises(UNREADABLE):
        read_arrays(damaged)


def test_another_thread_may_read_at_any_garbage_collection():
    content, reader, interruptions = saved(**ARRAYS), threading.current_thread(), []

    def read_in_another_thread(phase, info):
        if phase == "start" and threading.current_thread() is reader:
            interruptions.append(pool.submit(read_arrays, io.BytesIO(content)).result())

    thresholds = gc.get_threshold()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()  # starts the thread
        gc.callbacks.append(read_in_another_thread)
        gc.set_threshold(1, 10**6, 10**6)
        try:
            arrays = read_arrays(io.BytesIO(content))
        finally:
            gc.callbacks.remove(read_in_another_thread)
            gc.set_threshold(*thresholds)
    assert interruptions
    assert {str(each["text"]) for each in [arrays, *interruptions]} == {"Côte d'Ivoire"}
