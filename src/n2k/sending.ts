/** What the far end of a link has shown of the frames that it was given. A write that succeeded shows nothing. */
export type Sending =
  /** It is too early to tell. */
  | { readonly state: 'checking' }
  | { readonly state: 'confirmed' }
  /** A gateway echoes nothing, and no device answers. Frames are still written. */
  | { readonly state: 'no-echo' }
  /** An adapter hears nobody, even when it asks. Frames are still written. */
  | { readonly state: 'no-answer' }
  /** An adapter's buffer stays full. */
  | { readonly state: 'refused' }
  /** A gateway would send our frames from its own address. */
  | { readonly state: 'rewritten'; readonly gatewayAddress: number }
  /** A gateway that owns its address, and is only listened to. */
  | { readonly state: 'listener' };

/** Whether the link takes no frames at all. */
export function isBlocked(sending: Sending | null): boolean {
  return sending?.state === 'refused' || sending?.state === 'rewritten' || sending?.state === 'listener';
}
