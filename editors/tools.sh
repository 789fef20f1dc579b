# shellcheck shell=bash
# Installs the editors and linters that the tests use, once, into a cache outside the checkout.
# Sourced by editors/test, editors/screenshot and .ci/run. Each need_* function does nothing if its tool is there.

tools=${WHILE_ANALYZER_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/while-analyzer-tools}
nvim_version=0.11.7
code_server_version=4.100.3

# need_debian COMMAND:PACKAGE… installs the packages whose commands are missing.
need_debian() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

apt_install() {
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Please install these first (on Debian, with apt-get): $*" >&2
    return 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_node() {
  need_debian node:nodejs npm:npm
  if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
    echo "Node.js 20 or later is needed; this is $(node --version)." >&2
    return 1
  fi
}

# Puts nvim on PATH: conda-forge's, or without micromamba the user's own. Debian's is too old for the plugin.
need_nvim() {
  local home=$tools/nvim-$nvim_version
  if [ ! -e "$home/installed" ] && command -v micromamba >/dev/null; then
    rm -rf "$home"
    micromamba create --quiet --yes --prefix "$home" --override-channels --channel conda-forge "nvim=$nvim_version"
    mkdir "$home/path"
    ln -s "$home/bin/nvim" "$home/path/nvim"
    touch "$home/installed"
  fi
  PATH=$home/path:$PATH
  if ! nvim --clean --headless "+if has('nvim-0.11') | quit | else | cquit | endif" 2>/dev/null; then
    echo "Please install Neovim 0.11 or later, or micromamba, which fetches it." >&2
    return 1
  fi
}

need_latex() {
  need_debian pdflatex:texlive-latex-base
  kpsewhich tikz.sty >/dev/null || apt_install texlive-pictures texlive-latex-recommended
}

need_emacs() {
  need_debian emacs:emacs-nox
  # Eglot is part of Emacs from version 29.
  emacs --batch --eval "(progn (package-initialize) (require 'eglot))" 2>/dev/null || apt_install elpa-eglot
}

# Sets CODE_SERVER to the entry point of code-server, which is VS Code served to a browser.
need_vscode() {
  local home=$tools/code-server-$code_server_version
  need_node
  need_debian chromium:chromium rg:ripgrep
  if [ ! -e "$home/installed" ]; then
    need_debian g++:g++ make:make python3:python3
    echo "Installing VS Code (code-server $code_server_version) into $home; this takes a few minutes."
    rm -rf "$home"
    mkdir -p "$home"
    (build_code_server "$home")
    touch "$home/installed"
  fi
  export CODE_SERVER=$home/node_modules/code-server/out/node/entry.js
}

# The package's own install scripts download binaries, so its native modules are compiled here instead.
build_code_server() {
  local module node_home
  node_home=$(node -p 'path.resolve(process.execPath, "../..")')
  export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error
  cd "$1" || return
  echo '{ "private": true }' >package.json
  npm install --ignore-scripts "code-server@$code_server_version"
  npm_config_nodedir=$node_home npm_config_build_from_source=true npm rebuild argon2
  cd node_modules/code-server/lib/vscode || return
  npm install --ignore-scripts --omit=dev
  (cd extensions && npm install --ignore-scripts --omit=dev)
  for module in @vscode/spdlog native-watchdog node-pty; do
    npm explore "$module" -- node-gyp rebuild --silent --nodedir="$node_home" >/dev/null
  done
  # These built-in extensions try to send telemetry even when it is switched off, and no test needs them.
  rm -rf extensions/{git,github,github-authentication,merge-conflict} extensions/*-language-features
  ln -sfn node_modules node_modules.asar
  mkdir -p node_modules/@vscode/ripgrep/bin
  ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
}

# need_npm_packages DIR installs DIR's locked packages, unless they are newer than the lock file.
need_npm_packages() {
  need_node
  if [ ! "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ]; then
    npm --prefix "$1" ci --ignore-scripts --no-audit --no-fund --loglevel=error
  fi
}
