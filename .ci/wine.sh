# Sourced by the scripts that need Wine. It leaves a new Windows 10 in $scratch, with its drive C at $C.
if ! command -v wine >/dev/null || ! command -v makensis >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends wine wine64 nsis binutils >/dev/null
fi
command -v micromamba >/dev/null || { echo "This needs micromamba, to fetch Python for Windows." >&2; exit 1; }

scratch=$(mktemp -d)
export WINEPREFIX=$scratch/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
# numpy needs the real ucrtbase, which comes with Python.
export WINEDLLOVERRIDES="mscoree,mshtml=;ucrtbase=n,b;winedbg.exe=d"
C=$WINEPREFIX/drive_c
trap 'wineserver -k || true; [ -n "${KEEP_WINE:-}" ] || rm -rf "$scratch"' EXIT

{
  wineboot -i && wine winecfg -v win10 && wineserver -w
  # Wine's services start here, or they would hold the first pipe open for good.
  wineserver -p && wine wineboot
} >/dev/null 2>&1

# formualizer needs one function that Wine 8 lacks.
printf 'LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/prng.def"
ld -m i386pep --shared -e 0 "$scratch/prng.def" -o "$C/windows/system32/bcryptprimitives.dll"

# Python under Wine needs pipes for its streams, and none of this machine's Python settings.
windows() { env -u VIRTUAL_ENV -u PYTHONPYCACHEPREFIX -u PYTHONPATH wine "$@" </dev/null 2>&1 | cat; }
