"""Calls that move through a parse."""

from __future__ import annotations

from formalism.diagnostics import InputError, UcpError
from ucp.engine.watching.pictures import show_edge
from ucp.frontends.web.calls.registry import Json, call
from ucp.frontends.web.calls.shapes import drawn, written
from ucp.frontends.web.desk import Desk
from ucp.textio.formats.pictures.chart import chart_picture
from ucp.tools.editing.quoting import quote
from ucp.tools.stepping.scene import scene_of
from ucp.tools.stepping.session import Session


@call
def step(desk: Desk, sentence: str, move: str = "stay", to: str = "", room: int = 800, columns: int = 100) -> Json:
    session = desk.session
    if not sentence or session.text != sentence:
        session.load(sentence)
    has_ended = _moved(session, move, to)
    scene, run = scene_of(session), session.run
    chart, last = run.stage.chart, run.last
    return {
        "position": session.position,
        "stages": list(dict.fromkeys(desk.parser.pipeline.pass_names)),
        "stage": run.stage.name,
        "chart": chart.name if chart else None,
        "order": run.order,
        "every_task": session.every_task,
        "picture": chart_picture(scene.symbols, scene.bars, scene.focus, max(room, 320)),
        "hidden": scene.hidden,
        "tasks": scene.tasks,
        "waiting": scene.waiting,
        "page": written(last.show, columns) if last else "",
        "trace": written(last.show_trace, columns) if last else "",
        "procedures": [quote(desk.parser, each)._asdict() for each in scene.procedures],
        "result": drawn(run.sentence, room) if has_ended else None,
    }


@call
def edge(desk: Desk, number: int, columns: int = 100) -> Json:
    chart = desk.session.run.stage.chart
    if chart is None:
        raise UcpError("this stage has no chart")
    return {"page": written(lambda page: show_edge(page, chart, chart.edge(number)), columns)}


def _moved(session: Session, move: str, to: str) -> bool:
    """Whether the move came to the end."""
    match move:
        case "step":
            return session.step() is None
        case "task" if to.isdecimal():
            return session.step(int(to)) is None
        case "next":
            return session.next_stage() is None
        case "until":
            return session.resume(to) is None
        case "stage":
            session.restart()
            return session.resume(f"stage {to}") is None
        case "finish":
            session.finish()
            return True
        case "back":
            session.back()
        case "restart":
            session.restart()
        case "order":
            session.reorder(to)
        case "tasks":
            session.every_task = to == "all"
        case _ if move != "stay":
            raise InputError(f"there is no move '{move}'")
    return False
