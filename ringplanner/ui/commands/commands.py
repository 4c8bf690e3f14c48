"""All the window's commands, by subject."""

from PySide6.QtWidgets import QWidget

from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.commands.backgrounds import Backgrounds
from ringplanner.ui.commands.design import DesignCommands
from ringplanner.ui.commands.editing import Editor
from ringplanner.ui.commands.exporting import Exporter
from ringplanner.ui.commands.files import Files
from ringplanner.ui.commands.find_field import FindField
from ringplanner.ui.commands.help import Help
from ringplanner.ui.commands.importing import NetworkTransfer
from ringplanner.ui.commands.inserting import Inserter
from ringplanner.ui.commands.planning import PlanControls
from ringplanner.ui.commands.rearranging import Rearranging
from ringplanner.ui.commands.rings import RingCommands


class Commands:
    def __init__(self, window: QWidget, canvas: Canvas) -> None:
        document = canvas.document
        self.files, self.exporter = Files(window, document), Exporter(canvas)
        self.editor, self.inserter = Editor(canvas), Inserter(canvas)
        self.planning, self.finder = PlanControls(window, document), FindField(document)
        self.design, self.transfer = DesignCommands(window, document), NetworkTransfer(canvas, self.files)
        self.rings = RingCommands(canvas)
        self.rearranging = Rearranging(window, canvas, self.planning)
        self.backgrounds, self.help = Backgrounds(canvas), Help(window)
