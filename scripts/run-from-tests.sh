# Sourced by the scripts that run a module's example or benchmark, which live with its tests.
# Needs $module and $main, and the repository's root as the working folder. The script's arguments go to the program.
. ./scripts/find-jdk.sh

echo "run: building" >&2
run_maven --batch-mode --quiet -Dquick -pl "$module" -am test-compile dependency:build-classpath \
    -Dmdep.outputFile=target/classpath </dev/null >&2

# Logs, checkpoints and stores can be gigabytes, and a JVM that is interrupted leaves them behind.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM

target=$PWD/$module/target
"$JAVA_HOME/bin/java" --sun-misc-unsafe-memory-access=allow --enable-native-access=ALL-UNNAMED -Djava.io.tmpdir="$scratch" \
    -cp "$target/test-classes:$target/classes:$(cat "$target/classpath")" "$main" "$@"
