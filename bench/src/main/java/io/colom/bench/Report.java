package io.colom.bench;

import java.util.List;

/** What a benchmark found. A report is a record, whose components are its JSON form. */
public interface Report {
    /** The report as text for a terminal. */
    List<String> lines();
}
