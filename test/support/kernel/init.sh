#!/bin/sh
# Process 1 of the guest. The kernel passes on NODE and AGENT from its command line.
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
mkdir -p /dev/pts
mount -t devpts devpts /dev/pts
mount -t tmpfs tmpfs /run
# With echo, vcan shows a frame when it leaves the queue, as a real driver does, and not when it enters.
for module in can can-raw can-dev "vcan echo=1" slcan sch_tbf sch_fq_codel sch_plug; do
  set -- $module
  insmod "$(find "/usr/lib/uml/modules/$(uname -r)/kernel/net" "/usr/lib/uml/modules/$(uname -r)/kernel/drivers/net/can" -name $1.ko)" $2
done
ip link set lo up
"$NODE" "$AGENT" </dev/tty1 3>/dev/tty1
busybox poweroff -f
