package io.colom.query.syntax;

/** Where something stands in the text of a query. What the builder makes stands {@link #NOWHERE}. */
public record Place(String source, int offset) {
    public static final Place NOWHERE = new Place("", -1);

    /** Makes the exception that refuses what stands here. */
    public IllegalArgumentException refusal(String why) {
        return new IllegalArgumentException(offset < 0 ? why : why + " (" + this + ")");
    }

    public IllegalArgumentException unsupported(String what) {
        return new IllegalArgumentException(refusal(what + " is not supported").getMessage(), new Unsupported());
    }

    /** The cause of each refusal of SQL that is not wrong, but not supported. */
    public static final class Unsupported extends Exception {
        private static final long serialVersionUID = 1;

        private Unsupported() {
            super(null, null, false, false);
        }
    }

    @Override
    public String toString() {
        long line = 1 + source.chars().limit(offset).filter(c -> c == '\n').count();
        int lineStart = source.lastIndexOf('\n', offset - 1) + 1;
        return "line " + line + ", column " + (1 + source.codePointCount(lineStart, offset));
    }
}
