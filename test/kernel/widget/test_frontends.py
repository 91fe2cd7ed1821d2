"""The widget in a real kernel, with this test as the front end. test/hosts has the browsers."""

import base64
import pickle

import pytest
from jupyter_client.manager import start_new_kernel

from mantis_diff import MantisDiff, MantisError

VS_CODE_CELL = "vscode-notebook-cell:/test.ipynb#"
PREAMBLE = """
import os, time, weakref, ipywidgets, numpy as np
from IPython.display import clear_output, display
from mantis_diff import MantisDiff
made, out = [], ipywidgets.Output()
def flat(level, side=4):
    return np.full((side, side, 3), level, "uint8")
def make(level=0):
    widget = MantisDiff(flat(level))
    made.append(weakref.ref(widget.image_a))
    return widget
def alive():
    print([index for index, image in enumerate(made) if image()])"""


class Frontend:
    def __init__(self, client):
        self.client = client

    def send(self, kind, content, **metadata):
        """All that the kernel publishes until it has handled this message."""
        request = self.client.session.msg(kind, content, metadata=metadata)
        self.client.shell_channel.send(request)
        published = []
        while True:
            message = self.client.get_iopub_msg(timeout=120)
            assert message["msg_type"] != "error", "\n".join(message["content"]["traceback"])
            is_ours = message["parent_header"].get("msg_id") == request["header"]["msg_id"]
            if is_ours and message["content"].get("execution_state") == "idle":
                return published
            published.append(message)

    def run(self, code, cell=None):
        content = {"code": code, "silent": False, "store_history": False, "allow_stdin": True}
        return self.send("execute_request", content, cellId=cell or code)

    def printed(self, code):
        return "".join(message["content"].get("text", "") for message in self.run(code)).strip()

    def tell(self, comm_id, **data):
        return self.send("comm_msg", {"comm_id": comm_id, "data": data})


def opened(messages):
    """The id and the state of each MantisDiff among the messages."""
    contents = (message["content"] for message in messages if message["msg_type"] == "comm_open")
    return [(c["comm_id"], c["data"]["state"]) for c in contents if "_images" in c["data"]["state"]]


def watch(messages):
    """For each update of the images: B's first byte as pushed before it, and all pushed by then."""
    pushed, shown = {}, []
    for message in messages:
        data = message["content"].get("data", {})
        link = data.get("content", {}).get("link", {})
        if link.get("kind") == "push":
            chunk = base64.b64decode(link["base64"]) if "base64" in link else message["buffers"][0]
            pushed[link["id"]] = bytes(chunk)[0]
        if data.get("method") == "update" and "_images" in data["state"]:
            shown.append(pushed[data["state"]["_images"]["b"]["id"]])
    return shown, sorted(pushed.values())


@pytest.fixture(scope="module")
def client():
    manager, client = start_new_kernel(startup_timeout=120)
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.fixture
def frontend(client):
    frontend = Frontend(client)
    frontend.run(PREAMBLE)
    yield frontend
    frontend.run("ipywidgets.Widget.close_all()")


def test_vs_code_is_told_by_its_cells_and_also_in_a_callback(frontend):
    [(_, state)] = opened(frontend.run("os.environ['VSCODE_PID'] = '1'\nw = make()"))
    assert (state["_model_module"], "_esm" in state) == ("mantis-diff", False)
    code = "button = ipywidgets.Button()\nbutton.on_click(lambda _: make())\nprint(button.model_id)"
    button = "".join(m["content"].get("text", "") for m in frontend.run(code, VS_CODE_CELL))
    [(_, state)] = opened(
        frontend.tell(button.strip(), method="custom", content={"event": "click"})
    )
    assert (state["_model_module"], state["_link"]["sendsText"]) == ("anywidget", True)


def test_a_variable_overrides_the_choice(monkeypatch):
    monkeypatch.setenv("MANTIS_DIFF_FRONTEND", "anywidget")
    widget = MantisDiff([[0.0]], [[0.5]])
    assert widget.get_state()["_view_name"] == "AnyView"
    assert type(widget) is MantisDiff
    assert widget.metrics().max_abs == 0.5
    monkeypatch.setenv("MANTIS_DIFF_FRONTEND", "emacs")
    with pytest.raises(
        MantisError, match=r"MANTIS_DIFF_FRONTEND is 'emacs'.*jupyterlab, anywidget"
    ):
        MantisDiff()


@pytest.mark.parametrize("showing", ["w", "ipywidgets.HBox([w])"])
def test_a_loop_sends_some_of_its_images_each_ahead_of_its_update(frontend, showing):
    messages = frontend.run(
        f"w = MantisDiff(flat(255))\ndisplay({showing})\n"
        "for level in range(100):\n    w.image_b = flat(level)\n    time.sleep(0.01)",
        VS_CODE_CELL,
    )
    assert not any(message["buffers"] for message in messages)
    # As a browser does, whose receipt is waiting when the cell ends.
    call = {"id": "1", "method": "confirm", "args": {"revision": 0}}
    messages += frontend.tell(opened(messages)[0][0], method="custom", content=call)
    shown, pushed = watch(messages)
    assert 3 <= len(set(shown)) < 100
    assert (shown[-1], pushed[-1]) == (99, 255)


def test_a_widget_that_is_not_shown_sends_no_pixels(frontend):
    messages = frontend.run("w = make()\nw.image_b = flat(1)")
    assert "push" not in str([message["content"] for message in messages])


@pytest.mark.parametrize(("mode", "expected"), [("panes", [1, 2]), ("grid", [1, 2, 3])])
def test_only_the_candidates_on_show_are_pushed(frontend, mode, expected):
    code = f"display(MantisDiff(flat(1), candidates=dict(p=flat(2), q=flat(3)), mode={mode!r}))"
    assert watch(frontend.run(code))[1] == expected


def test_interact_keeps_only_the_widget_on_show(frontend):
    code = "shown = ipywidgets.interact(make, level=(0, 9)).widget"
    frontend.run(code)
    slider = frontend.printed("made.clear(); print(shown.children[0].model_id)")
    for value in range(1, 9):
        frontend.tell(slider, method="update", state={"value": value}, buffer_paths=[])
    assert frontend.printed("alive()") == "[7]"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("for i in range(4):\n    clear_output(wait=True)\n    display(make())", [3]),
        ("for i in range(4):\n    display(make())\n    clear_output()", []),
        ("display(make())\nclear_output(wait=True)", [0]),
        ("kept = make()\ndisplay(kept, make())\nclear_output()", [0]),
        ("h = display(make(), display_id=True)\ndisplay(make())\nh.update(make())", [1, 2]),
        # Clearing one area leaves the others as they are.
        (
            "display(make())\nwith out: display(make())\nout.clear_output()",
            [0],
        ),
        (
            "display(make())\nwith out: display(make())\nclear_output()",
            [1],
        ),
        ("out.append_display_data(make())\nclear_output()", [0]),
    ],
)
def test_a_widget_is_freed_when_its_output_goes_and_not_before(frontend, code, expected):
    frontend.run(code + ";")
    assert frontend.printed("alive()") == str(expected)


def test_pickling_points_to_save():
    with pytest.raises(TypeError, match=r"cannot be pickled.*w\.save\(.*MantisDiff\.open\("):
        pickle.dumps({"result": MantisDiff()})
