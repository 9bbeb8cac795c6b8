# Runs as root in the Debian that .ci/check-deb boots. Never run it anywhere else: it installs and deletes.
set -Eeuo pipefail
[ "$PWD" = /boat ]
. ./documented.sh
COMMANDS=commands
CONFIG=/etc/gnss2n2k.toml
export DEBIAN_FRONTEND=noninteractive SYSTEMD_PAGER=
trap 'echo "Failed at line $LINENO: $BASH_COMMAND"; journalctl --unit "gnss2n2k*" --lines 30; sleep 1' ERR
echo 'APT::Get::Assume-Yes "true"; Dpkg::Use-Pty "false";' >/etc/apt/apt.conf.d/unattended
echo force-unsafe-io >/etc/dpkg/dpkg.cfg.d/quick
# Without a terminal, apt draws no progress.
exec > >(cat) 2>&1

step() { echo "== $* (after $SECONDS s)"; }
not() { if "$@"; then return 1; fi; }
property() { systemctl show --value --property "$1" "${2:-gnss2n2k}"; }
is_running() { systemctl --quiet is-active "${1:-gnss2n2k}"; }
eventually() {
  local end=$((SECONDS + 120))
  until "$@"; do
    ((SECONDS < end)) || return 1
    sleep 0.5
  done
}
port() { echo "pty,raw,echo=0,link=$1,group=dialout,mode=660"; }

# PGN 129025 from an address in hex, with the latitude of the simulator's voyage: 0x20...... is 53.7° to 55.4°.
sends_position() { timeout 5 candump -L -n 1 "$1,09F801$2:1FFFFFFF" | grep --quiet '#......20'; }
# Only the saved state can tell the bridge to claim address 77, which is 4D.
mark_state() {
  eventually grep --quiet --no-messages '"address": 35' /var/lib/gnss2n2k/state.json
  systemctl stop gnss2n2k
  sed -i '0,/"address": 35/s//"address": 77/' /var/lib/gnss2n2k/state.json
  systemctl start gnss2n2k
  eventually sends_position vcan0 4D
}
# Installs the package over a running bridge.
upgrade() {
  local process
  process=$(property MainPID)
  cp $CONFIG config.before
  documented '^sudo apt install \./'
  cmp $CONFIG config.before
  is_running
  test "$(property MainPID)" != "$process"
  eventually sends_position vcan0 4D
  test "$(readlink "/proc/$(property MainPID)/exe")" = /usr/lib/gnss2n2k/node
}
purge() {
  documented '^sudo apt purge'
  not is_running
  not grep . <(find /etc /var/lib /usr/bin /usr/lib /usr/share/{doc,man} /usr/local/bin -maxdepth 4 -name 'gnss2n2k*')
}
# An interface with a real driver, whose adapter takes every frame.
plug_can0_in() {
  socat -u "$(port /dev/adapter)" /dev/null &
  eventually test -e /dev/adapter
  slcand -F /dev/adapter can0 & adapter=$!
  eventually test -e /sys/class/net/can0
}

step 'Installing on a system with no Node'
for program in node nodejs npm g++; do not command -v $program; done
documented '^sudo apt install \./'
not is_running

step 'Setting up a factory-fresh receiver, beside an autopilot'
modprobe --all vcan slcan can-raw
ip link add vcan0 type vcan
socat -u "$(port /dev/ttyAMA0)" create:autopilot-heard &
socat "$(port /dev/ttyUSB0)" "$(port /dev/receiver)" &
eventually test -e /dev/receiver
# The slowest receiver, since this kernel is slow too.
gnss2n2k simulate --device /dev/receiver --outputs none --max-rate 1 --no-heading 2>/dev/null &
# No to the autopilot's port; yes to the receiver's, to a higher rate and to the boat's network.
printf 'n\ny\ny\ny\n' | documented '^sudo gnss2n2k setup$' >link
cat link
test ! -s autopilot-heard
diff <(grep '^[a-z]' $CONFIG) - <<END
version = 1
receiver = "/dev/ttyUSB0@19200"
bus = "vcan0"
receiver_baud = 115200
web = "0.0.0.0:8080"
END
systemctl --quiet is-enabled gnss2n2k
eventually sends_position vcan0 23
# The link's token must allow what the page refuses without one.
/usr/lib/gnss2n2k/node --input-type=module - "$(tail -n 1 link)" <<'END'
const link = new URL(process.argv[2]);
const post = async (token) => {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return (await fetch(new URL('/api/commissioning', link), { method: 'POST', headers, body: '{}' })).status;
};
const statuses = [await post(link.hash.replace('#token=', '')), await post('wrong')].join();
if (statuses !== '200,401') throw new Error(statuses);
END

step 'Setting up again'
printf '[pgn.127257] # for the stabiliser\nrate_hz = 2\n' >>$CONFIG
cp $CONFIG config.before
gnss2n2k setup --yes >/dev/null
cmp $CONFIG config.before
documented '^sudo systemctl restart'
documented '^journalctl' >/dev/null
documented '^sudo gnss2n2k doctor'

step 'A set-up that is broken off gives the service back'
not gnss2n2k setup --receiver /dev/ttyUSB0@115200 </dev/null
cmp $CONFIG config.before
is_running

step 'Upgrading'
mark_state
VERSION=$VERSION+1 upgrade

step 'Removing, installing again, and purging'
documented '^sudo apt remove'
not is_running
cmp $CONFIG config.before
documented '^sudo apt install \./'
eventually sends_position vcan0 4D
purge

step 'Upgrading from the released installation by npm'
tar --extract --file node.tar --directory /usr/local
tar --extract --file released.tar --directory /usr/local
plug_can0_in
for command in '^packaging=' '\.service /etc' 'gnss2n2k\.toml" /etc' 'enable --now gnss2n2k-can'; do
  COMMANDS=released-commands documented "$command"
done
sed -i 's/^bus = .*/bus = "vcan0"/' $CONFIG
COMMANDS=released-commands documented 'enable --now gnss2n2k$'
mark_state
upgrade
for unit in gnss2n2k gnss2n2k-can@can0; do
  property FragmentPath $unit | grep '/lib/systemd/system/'
  systemctl --quiet is-enabled $unit
done
not grep . <(find /etc/systemd/system -xtype l -name 'gnss2n2k*')
test "$(sudo sh -c 'realpath "$(command -v gnss2n2k)"')" = /usr/bin/gnss2n2k
purge
rm -r /usr/local/lib/node_modules/gnss2n2k
kill $adapter
eventually test ! -e /sys/class/net/can0
ip link delete vcan0

step 'Installing with npm, on a Pi whose hat is not yet on'
tar --extract --file current.tar --directory /usr/local
mkdir -p /boot/firmware
echo 'arm_64bit=1' | tee config.before >/boot/firmware/config.txt
documented 'setup --yes .*--hat'
cmp /boot/firmware/config.txt.before-gnss2n2k config.before
grep '^dtoverlay=mcp2515-can0,' /boot/firmware/config.txt
# As the reboot would.
rm -f /dev/adapter
plug_can0_in
eventually is_running gnss2n2k-can@can0
documented 'setup --yes .*--bus can0' >/dev/null
sends_position can0 23

step 'Done'
echo 'The boat is sound.'
sleep 1
