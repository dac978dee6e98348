/** The file formats that hold variants or spectra, read at the level of bytes. */
@Internal
@NullMarked
package dev.rvplan.formats;

import dev.rvplan.common.Internal;
import org.jspecify.annotations.NullMarked;
