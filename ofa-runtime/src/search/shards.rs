//! Spreads generated code over several codegen units, so that rustc optimizes it on several cores.
//!
//! rustc makes a unit of each module, but a module inside a function belongs to the module around that
//! function. All the patterns of a file would therefore share one unit. A generic method, though, goes with
//! the module of its type. So generated code is inlined into a method of one of these wrappers, each of which
//! has its own module.

/// Defines each wrapper in its module. A wrapper only forwards to the code inside it.
macro_rules! shards {
    ($($module:ident::$shard:ident),*) => {$(
        pub use self::$module::$shard;

        mod $module {
            use crate::base::anchored::Slot;
            use crate::base::fuel::Fuel;
            use crate::base::scan::Stop;
            use crate::engine::bits::{BitsCode, Masks};
            use crate::engine::ofa::{OfaBody, Scan};
            use crate::search::direct::{Direct, Feed, Tried};

            pub struct $shard<Code>(pub Code);

            impl<Code: Direct> Direct for $shard<Code> {
                #[inline(never)]
                fn run(
                    &self,
                    bytes: &[u8],
                    start: usize,
                    tags: &mut [Slot],
                    fuel: &mut Fuel,
                    feed: Option<&mut Feed<'_>>,
                ) -> Tried {
                    self.0.run(bytes, start, tags, fuel, feed)
                }
            }

            impl<Code: OfaBody> OfaBody for $shard<Code> {
                fn scan(&self, scan: &mut Scan<'_>) -> Stop {
                    self.0.scan(scan)
                }
            }

            impl<Code: BitsCode> BitsCode for $shard<Code> {
                fn combine(&self, masks: &Masks, carries: u64, ends: &mut [u64]) -> u64 {
                    self.0.combine(masks, carries, ends)
                }
            }
        }
    )*};
}

// There are as many as `ofa_common::plan::SHARDS` says.
shards!(a::Shard0, b::Shard1, c::Shard2, d::Shard3, e::Shard4, f::Shard5);
