"""`fatigue`, against a closed form and against DTU's Wind Energy Toolbox."""

import numpy as np
import pytest
from evidence import Claim

from bladewright import InputError, fatigue

YEAR = 8760 * 3600


def write(path, load):
    """Write a series of ten samples a second."""
    rows = np.column_stack([np.arange(len(load)) / 10, load])
    np.savetxt(path, rows, delimiter=",", header="time [s],load [kN]", comments="")
    return path


def test_one_file_gives_its_1_hz_load_and_many_give_a_lifetime_load(tmp_path):
    wave = np.cos(np.pi * np.arange(401) / 20)
    files = [write(tmp_path / f"{amplitude}.csv", amplitude * wave) for amplitude in (1, 2, 3)]
    assert fatigue(files[0], slope=4).responses["load"] == pytest.approx(2 * 0.25**0.25)

    life = fatigue([files[:2], files[2]], slope=4, hours=[4380, 876], lifetime=25, cycles=1e7)
    damage = 25 * YEAR * 0.25 * (0.25 * 2**4 + 0.25 * 4**4 + 0.1 * 6**4)
    assert life.responses["load"] == pytest.approx((damage / 1e7) ** 0.25, rel=1e-12)
    assert life.units["load"] == "kN"
    with pytest.raises(InputError, match="2 probabilities for 3 load cases"):
        fatigue(files, slope=4, probabilities=[0.5, 0.5])


@pytest.mark.parametrize("slope", [4, 10])
def test_a_lifetime_load_is_that_of_wetb(tmp_path, slope):
    wetb = pytest.importorskip("wetb.fatigue_tools.fatigue")
    from scipy.stats import weibull_min

    random, winds, weighted = np.random.default_rng(1), range(4, 26, 2), []
    for wind in winds:
        probability = np.diff(weibull_min.cdf([wind - 1, wind + 1], 2.2, scale=9.5))[0]
        for seed, seconds in enumerate([60, 60, 90]):
            noise = wind * random.normal(size=10 * seconds + 10)
            load = np.convolve(noise, np.ones(10), "valid")
            write(tmp_path / f"ws{wind}_{seed}.csv", load)
            weighted.append((probability / 3 * 20 * YEAR / seconds, load))
    [[expected]], *_ = wetb.eq_load_and_cycles(weighted, 20_000, slope, 1e7, wetb.rainflow_astm)

    cases = [tmp_path / f"ws{wind}_*.csv" for wind in winds]
    life = fatigue(cases, slope=slope, wind_speeds=winds, weibull=(9.5, 2.2), cycles=1e7)
    case = "Lifetime load of 33 random series in 11 Weibull bins, slopes 4 and 10"
    reference = "`eq_load_and_cycles` of DTU's `wetb`, in 20,000 classes"
    Claim("Fatigue", case, reference, tolerance=1e-6).hold_close(life.responses["load"], expected)
