package dev.tallyring.query.internal.peaks;

import dev.tallyring.query.Exactness;

/** A peak as a search finds it, with how sure the search is of its place and rank. */
record Candidate(Window window, Exactness exactness) {}
