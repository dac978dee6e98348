/** The file formats that hold variants or spectra, read at the level of bytes. */
@NullMarked
package dev.rvplan.formats;

import org.jspecify.annotations.NullMarked;
