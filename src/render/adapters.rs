//! Finds a graphics adapter that works. One may be offered and then give no device, or compile no shader.

use std::sync::Arc;

use bevy::render::renderer::{RenderDevice, RenderQueue, WgpuWrapper};
use bevy::render::settings::{WgpuSettings, WgpuSettingsPriority};
use bevy::tasks::block_on;
use dualvol_pictures::scene::SceneError;
use wgpu::{AdapterInfo, Backend, DeviceType, PowerPreference};

use super::pipelines::{Pass, Pipelines};

pub struct Connection {
    pub device: RenderDevice,
    pub queue: RenderQueue,
    /// Those under which Bevy asks the same adapter for the same device.
    pub settings: WgpuSettings,
}

/// Tries each adapter of each back end in turn.
pub fn connect() -> Result<Connection, SceneError> {
    let usual = WgpuSettings::default();
    let backends = usual.backends.unwrap_or_default();
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    (descriptor.backends, descriptor.flags) = (backends, usual.instance_flags);
    descriptor.backend_options.dx12.shader_compiler = usual.dx12_shader_compiler.clone();
    let mut adapters = block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends));
    let wanted = std::env::var("WGPU_ADAPTER_NAME").ok().map(|name| name.to_lowercase());
    adapters.sort_by_cached_key(|adapter| {
        let AdapterInfo { name, device_type, backend, .. } = adapter.get_info();
        let is_named = wanted.as_ref().is_some_and(|wanted| name.to_lowercase().contains(wanted));
        (!is_named, rank(device_type, backend, usual.power_preference))
    });
    let attempts = adapters.iter().map(|adapter| {
        let AdapterInfo { name, backend, .. } = adapter.get_info();
        open(adapter, &usual).map_err(|cause| format!("{name} ({backend}): {cause}"))
    });
    first_that_works(attempts, std::env::consts::OS)
}

/// A card comes before software, and OpenGL last of its kind.
fn rank(kind: DeviceType, backend: Backend, power: PowerPreference) -> (u8, bool) {
    let saves_power = power == PowerPreference::LowPower;
    let place = match kind {
        DeviceType::DiscreteGpu => u8::from(saves_power),
        DeviceType::IntegratedGpu => u8::from(!saves_power),
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    };
    (place, backend == Backend::Gl)
}

fn open(adapter: &wgpu::Adapter, usual: &WgpuSettings) -> Result<Connection, String> {
    let AdapterInfo { name, backend, .. } = adapter.get_info();
    // Bevy would ask for every feature that the adapter has. We use none, and each is a way to be refused.
    let settings = WgpuSettings {
        backends: Some(backend.into()),
        adapter_name: Some(name.to_lowercase()),
        priority: WgpuSettingsPriority::WebGPU,
        features: usual.features & adapter.features(),
        limits: match usual.priority {
            WgpuSettingsPriority::Functionality => adapter.limits(),
            _ => usual.limits.clone(),
        },
        ..usual.clone()
    };
    let request = wgpu::DeviceDescriptor {
        required_features: settings.features,
        required_limits: settings.limits.clone(),
        ..Default::default()
    };
    let (device, queue) = block_on(adapter.request_device(&request)).map_err(|cause| cause.to_string())?;
    let kinds = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::OutOfMemory];
    let scopes = kinds.map(|kind| device.push_error_scope(kind));
    Pipelines::default().get(&device, Pass::Surface, false);
    match scopes.into_iter().rev().fold(None, |found, scope| block_on(scope.pop()).or(found)) {
        Some(cause) => Err(cause.to_string().split_whitespace().collect::<Vec<_>>().join(" ")),
        None => Ok(Connection {
            device: device.into(),
            queue: RenderQueue(Arc::new(WgpuWrapper::new(queue))),
            settings,
        }),
    }
}

fn first_that_works<T>(
    attempts: impl Iterator<Item = Result<T, String>>,
    system: &str,
) -> Result<T, SceneError> {
    let mut failures = Vec::new();
    for attempt in attempts {
        match attempt {
            Ok(connection) => return Ok(connection),
            Err(cause) => failures.push(cause),
        }
    }
    let trouble = if failures.is_empty() {
        "no graphics driver was found".to_owned()
    } else {
        format!("no graphics driver works ({})", failures.join("; "))
    };
    let advice = match system {
        "windows" => {
            "Install the newest driver from the maker of your graphics card; dualvol needs DirectX 12 or Vulkan"
        }
        "macos" => "dualvol needs Metal, which an old Mac or a virtual machine may lack",
        _ => {
            "Install your graphics card's Vulkan driver, or Mesa's, which also draws without a card (Debian and \
             Ubuntu: apt install mesa-vulkan-drivers libvulkan1; Fedora: dnf install mesa-vulkan-drivers)"
        }
    };
    let limit = std::env::var("WGPU_BACKEND").map(|names| format!(". WGPU_BACKEND allows only {names}"));
    Err(SceneError(format!("{trouble}. {advice}{}", limit.unwrap_or_default())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_adapter_that_fails_gives_way_to_the_next_and_no_later_one_is_tried() {
        let attempts = (0..3).map(|adapter| match adapter {
            0 => Err("no device".to_owned()),
            1 => Ok(adapter),
            _ => unreachable!(),
        });
        assert_eq!(first_that_works(attempts, "windows").unwrap(), 1);
    }

    #[test]
    fn when_all_fail_each_cause_is_named_with_advice_for_this_system() {
        for (system, advice) in [("windows", "DirectX 12"), ("macos", "Metal"), ("linux", "apt install")] {
            let failures =
                ["one (dx12): lost", "two (vulkan): too old"].map(|cause| Err::<(), _>(cause.to_owned()));
            let message = first_that_works(failures.into_iter(), system).unwrap_err().0;
            assert!(["lost", "too old", advice].iter().all(|part| message.contains(part)), "{message}");
            assert_eq!(message.contains("Debian"), system == "linux");
        }
    }

    #[test]
    fn a_card_comes_before_software_whatever_its_back_end() {
        let place = |kind, backend| rank(kind, backend, PowerPreference::HighPerformance);
        assert!(
            place(DeviceType::DiscreteGpu, Backend::Dx12) < place(DeviceType::IntegratedGpu, Backend::Vulkan)
        );
        assert!(place(DeviceType::IntegratedGpu, Backend::Gl) < place(DeviceType::Cpu, Backend::Vulkan));
    }
}
