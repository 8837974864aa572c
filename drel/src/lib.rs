//! dREL, the method language of crystallographic dictionaries, with a CIF and DDLm reader.
