# shellcheck shell=bash
# The Debian packages that the project needs, and installing those that are missing. Sourced.

# shellcheck disable=SC2034 # used by the scripts that source this
{
    BUILD_PACKAGES=(
        gcc libc6-dev meson ninja-build pkg-config gettext libxml2-utils shared-mime-info
        libglib2.0-dev libgtk-4-dev libadwaita-1-dev libjson-glib-dev
        libmodbus-dev libserialport-dev
    )
    # What a desktop has and a minimal system lacks: icons, their SVG loader, a font, settings.
    WINDOW_PACKAGES=(
        adwaita-icon-theme librsvg2-common shared-mime-info fonts-cantarell dconf-gsettings-backend
    )
    TEST_PACKAGES=(
        xvfb xauth xdotool libxtst-dev dbus-x11 socat mbpoll lrzsz
        python3-pytest python3-pymodbus python3-serial python3-serial-asyncio
        dpkg-dev lintian desktop-file-utils appstream mandoc libglib2.0-bin
    )
    LINT_PACKAGES=(clang-format clang-tidy shellcheck flake8 mypy mingw-w64-common)
}

install_packages() {
    local package missing=() as_root=()

    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This is no Debian system, so nothing is installed. On Debian it needs: $*" >&2
        return 0
    fi
    for package; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed \
            >/dev/null || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "As root, run: apt-get update && apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q
        -o DPkg::Lock::Timeout=120)
    local install=("${apt[@]}" install -y --no-install-recommends "${missing[@]}")
    # A fresh system has no package lists, and old ones name files that have gone.
    "${install[@]}" 2>/dev/null && return 0
    "${apt[@]}" update || echo "Some package lists could not be updated; trying anyway." >&2
    "${install[@]}"
}
