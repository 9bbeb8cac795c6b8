export interface NearMountpoint {
  readonly name: string;
  readonly distanceKm: number;
}

/** Why a source gives no corrections. None of it is text that could hold the password. */
export type CorrectionFailure =
  | { readonly cause: 'password' | 'silent' | 'closed' | 'not-a-caster' | 'too-fast' }
  /** `code` is the system's, such as `ECONNREFUSED` or `CERT_HAS_EXPIRED`. */
  | { readonly cause: 'unreachable' | 'tls' | 'password-file'; readonly code: string }
  | { readonly cause: 'refused'; readonly status: number }
  /** `host` is null where the redirect names none, or does not end. */
  | { readonly cause: 'redirect'; readonly host: string | null }
  | {
      readonly cause: 'mountpoint';
      readonly similar: readonly string[];
      readonly nearest: readonly NearMountpoint[];
    }
  | { readonly cause: 'serial'; readonly text: string };

/** How the connection to the source of corrections stands. A failure holds until data comes again. */
export type CorrectionLinkState =
  | { readonly state: 'connecting' | 'awaiting-position' }
  | { readonly state: 'connected'; readonly sendsPosition: boolean }
  | { readonly state: 'failed'; readonly failure: CorrectionFailure; readonly retryAfterMs: number };
