//! What the parser builds: expressions, elementary blocks, and the tree of statements.

mod block;
mod declaration;
mod features;
mod memo;
mod print;
mod procedure;
mod summary;
mod terms;
mod tree;
mod walk;

pub use block::{Action, Block, BlockId, Def, ExprNode, Label, Problem, ProblemKind, Sequel};
pub use declaration::{Declaration, Declared, DeclaredAs};
pub use features::{Feature, Features};
pub use memo::Memo;
pub use procedure::{Mode, Parameter, Procedure};
pub use summary::Offset;
pub use terms::{Operator, Term, TermId, Terms, Variable};
pub use tree::{Body, BodyEnd, Bound, Guess, Kind, Node, Stmt};
pub use walk::Piece;
