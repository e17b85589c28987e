//! What the fuzz targets share.

/// A model that runs the operations which some bytes encode.
pub type Model = fn(&[u8]);

/// Runs the model that the first byte chooses on the rest.
pub fn run(bytes: &[u8], models: &[Model]) {
    if let Some((&choice, script)) = bytes.split_first() {
        models[usize::from(choice) % models.len()](script);
    }
}

/// Runs a model that expects panics and catches them. libFuzzer's hook would abort at the first,
/// and one that gets out of the model is still a crash.
pub fn expecting_panics(model: Model, script: &[u8]) {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    model(script);
    std::panic::set_hook(abort);
}
