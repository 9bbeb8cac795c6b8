export const RAD_PER_DEG = Math.PI / 180;
export const MPS_PER_KNOT = 1852 / 3600;
export const SECONDS_PER_DAY = 86_400;
export const MS_PER_DAY = SECONDS_PER_DAY * 1000;
