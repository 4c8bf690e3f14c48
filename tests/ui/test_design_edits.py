from ringplanner import Leg, save
from tests.support.by_hand import handed_off
from tests.support.user import cells


def test_each_edit_is_one_step_to_undo(user, tmp_path):
    network, design = handed_off()
    save(network, tmp_path / "hub.ringplan", design)
    user.open(tmp_path / "hub.ringplan")
    tables, designs = user.window.tables, [user.document.design]

    def edit(keys, answer):
        with user.answering(answer):
            user.press(keys)
        designs.append(user.document.design)
        return designs[-1]

    def take_the_first(dialog):
        assert "C1 and C2" in " ".join(each.text() for each in dialog.findChildren(type(dialog.refusal)))
        assert [cells(dialog.fields[""], n)[0] for n in range(3)] == ["R1", "the whole circuit", "-4"]
        user.push("OK", dialog)

    def type_slots(dialog):
        user.type("13")
        user.press("Return")
        assert "only STS 1 to 12" in dialog.refusal.text()
        user.press("Backspace", "Backspace")
        user.type("7")
        user.press("Tab", "Down", "Return")

    def avoid_a_link(_):
        user.press("Tab")
        user.type("AB")
        user.press("Return")

    user.show_tab(tables, "Circuits")
    user.click_cell(tables.circuits, 0)
    user.press("Shift+Down")
    assert list(edit("Ctrl+J", take_the_first).ring_by_id) == ["R1"]
    user.click_cell(tables.circuits, 1)
    assert edit("Ctrl+Shift+J", type_slots).legs_of["C2"] == (Leg("R1", "B", "A", (7,)),)
    user.click_cell(user.window.design_panel.rings, 0)
    assert edit("Ctrl+Shift+L", avoid_a_link).rings[0].links[:2] == ("AX", "XB")
    for earlier in designs[-2::-1]:
        user.press("Ctrl+Z")
        assert user.document.design is earlier
