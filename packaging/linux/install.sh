#!/bin/sh
# Adds this folder's Ring Planner to the user's menu and makes it open .ringplan files.
# With --remove, takes that back. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/ringplanner.desktop
type=$data/mime/packages/ringplanner.xml
icon=$data/icons/hicolor/scalable/apps/ringplanner.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
else
    case $here in
        *[\"\`\$\\%]*) echo "A menu entry cannot name this folder. Move it to one without \" \` \$ \\ or %." >&2; exit 2 ;;
    esac
    mkdir -p "$(dirname "$entry")" "$(dirname "$type")" "$(dirname "$icon")"
    { grep -v '^Exec=' "$here/ringplanner.desktop"; printf 'Exec="%s/ringplanner" %%f\n' "$here"; } > "$entry"
    cp "$here/ringplanner-mime.xml" "$type"
    cp "$here/ringplanner.svg" "$icon"
fi
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
