declare module 'magvar' {
  /** Degrees, positive to the east. */
  export function magvar(latitudeDeg: number, longitudeDeg: number, altitudeKm: number, when: Date): number;
}
