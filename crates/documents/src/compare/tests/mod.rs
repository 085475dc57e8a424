mod building;
mod pages;
mod sheets;
mod texts;
