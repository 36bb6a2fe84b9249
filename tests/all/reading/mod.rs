//! Reading graph files.

mod corpus;
