import subprocess

from support.ship import BRIDGED, Lines, eventually


def test_the_demo_tells_its_story_from_any_folder_and_leaves_nothing(tmp_path):
    with subprocess.Popen([BRIDGED, "demo", "--speed", "60"], cwd=tmp_path, stdout=subprocess.PIPE) as demo:
        try:
            said = Lines(demo.stdout.fileno())
            eventually(lambda: b"Ctrl-C" in said.data and b"3122" in said.data, within_s=60)
        finally:
            demo.terminate()
            said.join()
    assert demo.returncode == 0
    for line in (
        "| CONTAINER ADRIFT IN 49-52.0N",
        "held back: outside_area",
        "held back: repeat",
        "Distress RX",
    ):
        assert line in said.data.decode()
    assert not list(tmp_path.iterdir())
