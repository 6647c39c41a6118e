import { slugOf } from '@metes/api/import-names';
import type { Project } from '@metes/api/projects';
import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api, url } from '../../client/http.ts';
import { CrsPicker, crsCode } from '../../kit/crs-picker.tsx';
import { Button } from '../../ui/button.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Labelled, TextInput } from '../../ui/inputs.tsx';
import { Link, navigate } from '../../ui/route.tsx';
import { Await, Empty } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { SitePage } from './site-page.tsx';

function NewProject({ taken, close }: { taken: readonly string[]; close: Close<never> }): VNode {
  const [name, setName] = useState('');
  const [typedId, setId] = useState<string | null>(null);
  const [crs, setCrs] = useState('EPSG:3857');
  const id = typedId ?? (name.trim() && slugOf(name, 'project', taken));
  const create = async (): Promise<void> => {
    await api('POST /api/projects', { body: { id, name, crs: crsCode(crs) } });
    close(null);
    navigate(url`/p/${id}`);
  };
  return (
    <Dialog title="New project" action="Create project" disabled={name.trim() === ''} close={close} onSubmit={create}>
      <Labelled label="Name">
        <TextInput value={name} onValue={setName} />
      </Labelled>
      <Labelled label="Id" note="Stands in links and in the API, and cannot be changed.">
        <TextInput value={id} onValue={setId} />
      </Labelled>
      <CrsPicker label="Map CRS" value={crs} onValue={setCrs} />
      <p class="soft">Typed distances are in the map CRS, so choose your national grid or UTM zone for survey work.</p>
    </Dialog>
  );
}

function ProjectCard({ project: { id, name, role, crs, layers, members } }: { project: Project }): VNode {
  return (
    <Link href={url`/p/${id}`} class="card stack">
      <div class="row">
        <h2 class="grow clip">{name}</h2>
        <span class="badge">{role}</span>
      </div>
      <p class="clip">{layers.map((layer) => layer.name).join(', ') || 'No layers yet'}</p>
      <p class="soft">
        {crs} · {counted(members.length, 'member')}
      </p>
    </Link>
  );
}

export function ProjectListPage(): VNode {
  const loaded = useLoad(() => api('GET /api/projects'), []);
  const taken = loaded.value?.projects.map(({ id }) => id) ?? [];
  const create = (
    <Button
      kind="primary"
      icon="plus"
      onClick={() => openDialog((close) => <NewProject taken={taken} close={close} />)}
    >
      New project
    </Button>
  );
  return (
    <SitePage title="Projects" actions={create}>
      <Await loaded={loaded}>
        {({ projects }) =>
          projects.length === 0 ? (
            <Empty icon="folder-open">
              You have no projects yet. Create one, or ask a colleague for an invitation.
            </Empty>
          ) : (
            <ul class="project-cards">
              {projects.map((project) => (
                <li key={project.id}>
                  <ProjectCard project={project} />
                </li>
              ))}
            </ul>
          )
        }
      </Await>
    </SitePage>
  );
}
