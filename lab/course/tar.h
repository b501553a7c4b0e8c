/* Reads the archives that tar writes without compression. */
#ifndef TAR_H
#define TAR_H

/* Unpacks the plain files into `folder`, and nowhere else whatever their names.
 * Returns what is wrong with the archive, or NULL. */
const char *Tar_unpack(const char *archive, const char *folder);

#endif
