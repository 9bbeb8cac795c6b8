#!/bin/sh
# In new mount and process namespaces of the guest: installs the checkout as a user would, on top of a
# read-only root, and becomes a systemd that knows only our units. Arguments: node, the checkout, the configuration.
set -e
mount -o remount,bind,ro /
mkdir -p /run/test/etc /run/test/local/bin /run/test/units/service.d /run/test/var
cd /run/test

cp /etc/passwd /etc/group /etc/ld.so.cache etc
printf '%s\n' "$3" >etc/gnss2n2k.toml
touch local/bin/node
mount --bind "$1" local/bin/node
for part in dist node_modules; do
  mkdir -p local/lib/gnss2n2k/$part
  mount --bind "$2/$part" local/lib/gnss2n2k/$part
done
cp "$2/package.json" local/lib/gnss2n2k
ln -s ../lib/gnss2n2k/dist/gnss2n2k.js local/bin/gnss2n2k

cp "$2/packaging/gnss2n2k.service" units
# There is no udev here to tell of devices.
sed 's/sys-subsystem-net-devices-%i.device//' "$2/packaging/gnss2n2k-can@.service" >units/gnss2n2k-can@.service
for target in sysinit basic; do printf '[Unit]\nDefaultDependencies=no\n' >units/$target.target; done
# There is no journal here.
printf '[Service]\nStandardOutput=append:/run/test/log\n' >units/service.d/log.conf

mkdir -p var/tmp var/lib
for directory in etc var; do mount --bind $directory /$directory; done
mount --rbind local /usr/local
mount -t tmpfs tmpfs /tmp
exec env container=test SYSTEMD_UNIT_PATH=/run/test/units SYSTEMD_GENERATOR_PATH=/none \
  SYSTEMD_ENVIRONMENT_GENERATOR_PATH=/none /lib/systemd/systemd --system --unit=basic.target --log-target=console
