# Runs commands as the documents spell them. Needs COMMANDS, a file of them, and VERSION.

# The lines of the shell blocks in the Markdown on standard input.
commands_in() { awk '/^```/ { inside = /^```sh/; next } inside'; }

# Runs the one command that matches a pattern, with any further arguments added.
documented() {
  local command
  command=$(grep -E -- "$1" "$COMMANDS" | sort -u)
  if [ "$(grep -c . <<<"$command")" != 1 ]; then
    echo "The documents must have one command that matches $1, and have: $command" >&2
    exit 1
  fi
  shift
  echo "documented: $command" >&2
  eval "${command/VERSION_arm64/${VERSION}_amd64} $*"
}
