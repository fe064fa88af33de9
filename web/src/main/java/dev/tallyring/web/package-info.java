/** The explorer: a page in the browser and a JSON API, which only read a store. */
@NullMarked
package dev.tallyring.web;

import org.jspecify.annotations.NullMarked;
