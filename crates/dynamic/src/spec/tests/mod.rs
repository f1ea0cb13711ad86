mod names;
mod radius;
