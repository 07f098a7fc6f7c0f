# shellcheck shell=sh
# Sourced by the other scripts. Moves to the project's root, and defines how to get what they need.

cd "$(dirname "$0")/.." || exit 1

DENO_VERSION=2.9.6

# Takes pairs such as emacs:emacs-nox: a program, library or absolute path, and the Debian package
# that has it. Installs the packages of those that are missing.
need() {
  missing=
  for pair in "$@"; do
    thing=${pair%%:*}
    case $thing in
      /*) [ -e "$thing" ] ;;
      *.so.*) PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -q "$thing" ;;
      *) command -v "$thing" >/dev/null ;;
    esac || missing="$missing ${pair#*:}"
  done
  [ -n "$missing" ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Please install your system's equivalents of these Debian packages:$missing" >&2
    exit 1
  fi
  echo "Installing Debian packages:$missing" >&2
  as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  $as_root apt-get update -qq >&2 || echo "Going on with the package lists that are here." >&2
  # shellcheck disable=SC2086 # The list is meant to be split.
  $as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends $missing >&2
}

need_to_run() {
  need emacs:emacs-nox libX11.so.6:libx11-6 libXft.so.2:libxft2 fc-match:fontconfig \
    /usr/share/fonts:fonts-dejavu-core
}

# Puts the pinned Deno, from npm, first on the path.
need_deno() {
  tools=$PWD/.tools/deno-$DENO_VERSION
  if [ ! -x "$tools/deno" ]; then
    need npm:npm
    echo "Installing Deno $DENO_VERSION into .tools" >&2
    # Node would leave its compile cache in the temporary folder.
    NODE_DISABLE_COMPILE_CACHE=1 npm install --loglevel=error --no-audit --no-fund --no-save \
      --ignore-scripts --prefix "$tools" "deno@$DENO_VERSION" >&2
    ln -f "$tools"/node_modules/@deno/linux-*/deno "$tools/deno"
  fi
  PATH=$tools:$PATH
  export PATH DENO_NO_UPDATE_CHECK=1
}

need_to_build() {
  need tic:ncurses-bin
  need_deno
}

# Unpacks Debian's ssh server into .tools. Installing it would start a service.
need_sshd() {
  need ssh:openssh-client openssl:openssl tcsh:tcsh /usr/share/doc/libnss-wrapper:libnss-wrapper
  server=$PWD/.tools/openssh-server
  if [ ! -x "$server/usr/sbin/sshd" ]; then
    echo "Unpacking openssh-server into .tools" >&2
    mkdir -p "$server"
    (cd "$server" && apt-get download -qq openssh-server >&2 && dpkg-deb -x ./*.deb . && rm ./*.deb)
  fi
  if ldd "$server/usr/sbin/sshd" "$server"/usr/lib/openssh/* 2>&1 | grep -q 'not found'; then
    # shellcheck disable=SC2046 # The list is meant to be split.
    need $(apt-cache depends openssh-server | sed -n 's|^  Depends: \(lib.*\)|/usr/share/doc/\1:\1|p')
  fi
}

need_to_test_quickly() {
  need emacs:emacs-nox gcc:gcc shellcheck:shellcheck /usr/include/stdlib.h:libc6-dev \
    /usr/include/X11/Xft/Xft.h:libxft-dev /usr/include/X11/extensions/Xrandr.h:libxrandr-dev \
    /usr/include/harfbuzz/hb.h:libharfbuzz-dev \
    /var/lib/dpkg/info/elpa-package-lint.list:elpa-package-lint
}

need_to_test() {
  need emacs-lucid:emacs-lucid /var/lib/dpkg/info/emacs-el.list:emacs-el Xvfb:xvfb xterm:xterm stterm:stterm \
    xdotool:xdotool xclip:xclip xprop:x11-utils xrdb:x11-xserver-utils xlogo:x11-apps \
    setxkbmap:x11-xkb-utils libXtst.so.6:libxtst6 libXdamage.so.1:libxdamage1 libXRes.so.1:libxres1 \
    openbox:openbox i3:i3-wm uim-xim:uim-xim /usr/share/uim/latin.scm:uim-data import:imagemagick \
    git:git make:make zsh:zsh fish:fish man:man-db setpriv:util-linux bwrap:bubblewrap \
    wmctrl:wmctrl /var/lib/dpkg/info/uim-latin.list:uim-latin \
    /usr/share/fonts/truetype/firacode/FiraCode-Regular.ttf:fonts-firacode \
    /usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf:fonts-lohit-deva \
    /usr/share/fonts/truetype/tlwg/Loma.ttf:fonts-tlwg-loma-ttf \
    /usr/share/fonts/X11/misc/9x15.pcf.gz:xfonts-base \
    /usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf:fonts-dejavu-core \
    /usr/share/fonts/truetype/noto/NotoColorEmoji.ttf:fonts-noto-color-emoji \
    /usr/share/fonts/truetype/wqy/wqy-microhei.ttc:fonts-wqy-microhei \
    /var/lib/dpkg/info/elpa-magit.list:elpa-magit /var/lib/dpkg/info/elpa-evil.list:elpa-evil \
    /var/lib/dpkg/info/elpa-avy.list:elpa-avy /var/lib/dpkg/info/elpa-vertico.list:elpa-vertico \
    /var/lib/dpkg/info/elpa-helm.list:elpa-helm /var/lib/dpkg/info/elpa-flycheck.list:elpa-flycheck
  need_to_test_quickly
  need_sshd
  need_to_run
}
