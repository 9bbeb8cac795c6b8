#!/bin/sh
# Process 1 of the guest. The kernel passes on NODE and AGENT from its command line.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mkdir -p /dev/pts
mount -t devpts devpts /dev/pts
mount -t tmpfs tmpfs /run
for module in can can-raw can-dev vcan slcan sch_tbf sch_fq_codel; do
  insmod "$(find "/usr/lib/uml/modules/$(uname -r)/kernel/net" "/usr/lib/uml/modules/$(uname -r)/kernel/drivers/net/can" -name $module.ko)"
done
ip link set lo up
"$NODE" "$AGENT" </dev/tty1 3>/dev/tty1
busybox poweroff -f
